using System.Globalization;
using System.Text;
using FcrController.Core;
using FcrController.Journal.Events;
using FcrController.Site.Messages;

namespace FcrController.Web;

/// <summary>Prometheus's text format. What is unknown is left out, so that a graph shows a gap.</summary>
/// <param name="prefix">Goes before each name, with an underscore.</param>
internal sealed class MetricsWriter(string prefix)
{
    public const string ContentType = "text/plain; version=0.0.4; charset=utf-8";

    private readonly StringBuilder text = new(4096);

    public static string Label(string name, string value) =>
        $"{name}=\"{new StringBuilder(value).Replace(@"\", @"\\").Replace("\"", "\\\"").Replace("\n", @"\n")}\"";

    public void Flag(string name, string help, bool value) => Gauge(name, help, value ? 1 : 0);

    public void Gauge(string name, string help, int value, double perUnit = 1) => Gauge(name, help, Scaled.Widen(value), perUnit);

    /// <param name="perUnit">How many of the value make one of Prometheus's base units.</param>
    public void Gauge(string name, string help, long value, double perUnit = 1)
    {
        if (value != Unknown.Wide)
        {
            Family(name, "gauge", help);
            Sample(name, value / perUnit);
        }
    }

    public void Counter(string name, string help, long value)
    {
        Family(name, "counter", help);
        Sample(name, value);
    }

    public void Alarms(IReadOnlyCollection<AlarmState> alarms)
    {
        Gauge("alarms_active", "How many alarms stand.", alarms.Count);
        Family("alarm", "gauge", "One series for each alarm that stands.");
        foreach (var alarm in alarms)
        {
            Sample("alarm", 1, Label("name", alarm.Name), Label("subject", alarm.Subject));
        }
    }

    public void Family(string name, string type, string help) =>
        text.Append(CultureInfo.InvariantCulture, $"# HELP {prefix}_{name} {help}\n# TYPE {prefix}_{name} {type}\n");

    public void Sample(string name, double value, params string[] labels) => text.Append(
        CultureInfo.InvariantCulture, $"{prefix}_{name}{(labels.Length == 0 ? "" : $"{{{string.Join(',', labels)}}}")} {value}\n");

    public override string ToString() => text.ToString();
}
