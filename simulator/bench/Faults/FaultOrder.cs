using System.Globalization;
using System.Text.RegularExpressions;
using FcrController.CommandLine;

namespace FcrController.Bench.Faults;

/// <summary>A fault as a user writes it, in seconds. With ~ON/PERIOD it comes and goes: it holds for the first ON of each PERIOD.</summary>
internal sealed partial record FaultOrder(Fault Fault, string Subject, double StartSeconds, double DurationSeconds)
{
    public const string Form = "NAME[:SUBJECT][@START][+DURATION][~ON/PERIOD]";

    private const string Number = @"[0-9]{1,9}(\.[0-9]+)?";
    private const double ShortestSeconds = 0.01;

    public double OnSeconds { get; init; } = double.PositiveInfinity;

    public double PeriodSeconds { get; init; } = double.PositiveInfinity;

    public static FaultOrder Parse(string text)
    {
        var parts = Syntax().Match(text).Groups;
        if (Array.FindAll(Enum.GetValues<Fault>(), fault => FaultCatalog.Name(fault) == parts["name"].Value) is not [var fault])
        {
            throw new BadInputException($"'{text}' is no fault. Write {Form}; --list-faults gives the names.");
        }

        var comesAndGoes = parts["period"].Success;
        var order = new FaultOrder(
            fault,
            parts["subject"].Success ? parts["subject"].Value : FaultCatalog.UsualSubject(fault),
            Seconds(parts["start"], 0),
            Seconds(parts["duration"], comesAndGoes ? double.PositiveInfinity : FaultCatalog.UsualSeconds(fault)))
        {
            OnSeconds = Seconds(parts["on"], double.PositiveInfinity),
            PeriodSeconds = Seconds(parts["period"], double.PositiveInfinity),
        };
        if (comesAndGoes && (order.OnSeconds < ShortestSeconds || order.OnSeconds >= order.PeriodSeconds))
        {
            throw new BadInputException($"'{text}': in ~ON/PERIOD, ON must be at least 0.01 s and shorter than PERIOD.");
        }

        return order;
    }

    public override string ToString() => FormattableString.Invariant($"{FaultCatalog.Name(Fault)}:{Subject}@{StartSeconds:0.###}")
        + (double.IsFinite(DurationSeconds) ? FormattableString.Invariant($"+{DurationSeconds:0.###}") : "")
        + (double.IsFinite(PeriodSeconds) ? FormattableString.Invariant($"~{OnSeconds:0.###}/{PeriodSeconds:0.###}") : "");

    private static double Seconds(Group group, double fallback) =>
        group.Success ? double.Parse(group.Value, CultureInfo.InvariantCulture) : fallback;

    [GeneratedRegex(
        $@"^(?<name>[a-z0-9-]+)(:(?<subject>[a-z0-9-]+))?(@(?<start>{Number}))?(\+(?<duration>{Number}))?"
        + $"(~(?<on>{Number})/(?<period>{Number}))?$")]
    private static partial Regex Syntax();
}
