using System.Net;
using FcrController.CommandLine;
using FcrController.SiteFile;
using static System.FormattableString;

namespace FcrController.Commissioning.Commission;

/// <summary>One self-contained page to print, finish by hand and sign.</summary>
internal static class CommissioningReport
{
    private const int PlotWidth = 640;
    private const int PlotHeight = 220;

    private static readonly string[] ByHand =
    [
        "An instrument that fcrd does not read showed offtake from the grid while the battery was asked to charge.",
        "Opening the enable contact gives zero power, and so does taking its wire off the terminal.",
        "Pulling the frequency meter's cable gives zero power, or a change to the spare meter.",
        "Pulling an inverter's cable raises an alarm that reaches whoever is on call.",
        "The emergency stop works with the controller unplugged, and the inverter stays stopped until someone resets it.",
        "The meters' data sheets are on file: 10 mHz for frequency, and 1 % for the whole power chain (Annex 3).",
        "The clock is synchronised, and the site comes back unaided after a power cut.",
    ];

    public static string Html(SiteDescription site, CommissioningResult result, DateTimeOffset startedAt)
    {
        var rows = result.Findings.Select(finding => $"<tr><th>{finding.Title}<td class='{finding.Result}'>{finding.ResultWord}"
            + $"<td>{Text(finding.Text)}");
        var model = result.Model == null ? "" : $"<h2>The measured model</h2><pre>{Text(ModelTable.Text(result.Model, startedAt))}</pre>";
        var ean = site.Ean == null ? "" : $", EAN {Text(site.Ean)}";
        var settings = site.Controller;
        return Invariant($$"""
            <!DOCTYPE html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>Commissioning of {{Text(site.Name)}}</title>
            <style>
              body { font: 14px/1.45 system-ui, sans-serif; color: #1b1f24; max-width: 52em; margin: 2em auto; padding: 0 1em; }
              h2 { font-size: 1.15em; margin-top: 1.6em; break-after: avoid; }
              table { border-collapse: collapse; width: 100%; }
              th, td { border-top: 1px solid #ccd; padding: .4em .8em .4em 0; text-align: left; vertical-align: top; }
              th, td[class] { white-space: nowrap; font-weight: 600; }
              .Passed { color: #17692f; } .Failed { color: #b3261e; } .NotProved { color: #8a5a00; } .NotReached { color: #667; }
              pre { font-size: 11px; white-space: pre-wrap; } svg { width: 100%; font-size: 11px; }
              ul { list-style: "\2610\00a0\00a0"; } tr, svg, ul { break-inside: avoid; }
            </style>
            <h1>Commissioning of {{Text(site.Name)}}</h1>
            <p>{{BrusselsTime.FormatLocal(startedAt)}}{{ean}}. {{Units.Mw(settings.FcrW)}} MW of FCR on a battery of
            {{Units.Mw(settings.RatedW)}} MW and {{Units.Mwh(settings.CapacityJ)}} MWh.</p>
            <h2 class="{{(result.Passed ? Result.Passed : Result.Failed)}}">{{Text(result.Verdict)}}</h2>
            <table>{{string.Join('\n', rows)}}</table>
            {{Plot(result.Trace)}}
            {{model}}
            <h2>To check by hand</h2>
            <ul>{{string.Concat(ByHand.Select(item => $"<li>{Text(item)}"))}}</ul>
            <p>Engineer: ______________________ Date: ______________ Signature: ______________________</p>
            <h2>The devices, as read beforehand</h2>
            <pre>{{Text(string.Join('\n', result.Probe.Details))}}</pre>
            </html>
            """);
    }

    private static string Text(string text) => WebUtility.HtmlEncode(text);

    private static string Plot(IReadOnlyList<TracePoint> trace)
    {
        if (trace.Count < 2)
        {
            return "";
        }

        var seconds = trace[^1].Seconds;
        var topW = Math.Max(trace.Max(point => Math.Abs(point.AskedW)), 1);
        var spanW = 1.05 * Math.Max(topW, trace.Max(point => Math.Abs(point.MeasuredW)));
        double X(double atSeconds) => PlotWidth * atSeconds / seconds;
        double Y(double powerW) => PlotHeight * (1 - (powerW / spanW)) / 2;

        // Without a power meter nothing is read during the silence, so the lines break there.
        string Line(Func<TracePoint, double> powerW) => string.Concat(trace.Select((point, index) => Invariant(
            $"{(index == 0 || point.Seconds - trace[index - 1].Seconds > 3 ? 'M' : 'L')}{X(point.Seconds):0.#} {Y(powerW(point)):0.#}")));
        var levels = ((double[])[topW, 0, -topW]).Select(powerW => Invariant(
            $"<path d='M0 {Y(powerW):0.#}H{PlotWidth}' stroke='#ccd'/><text x='-6' y='{Y(powerW) + 4:0.#}' text-anchor='end'>")
            + Invariant($"{powerW / 1_000:0.#} kW</text>"));
        var times = Enumerable.Range(0, 5).Select(quarter => quarter * seconds / 4)
            .Select(at => Invariant($"<text x='{X(at):0}' y='{PlotHeight + 16}' text-anchor='middle'>{at:0} s</text>"));
        return $"""
            <h2>Power asked (grey) and measured (blue)</h2>
            <svg viewBox="-70 -8 {PlotWidth + 95} {PlotHeight + 30}" role="img" aria-label="Power against time">
            {string.Concat(levels.Concat(times))}
            <path d="{Line(point => point.AskedW)}" fill="none" stroke="#aab" stroke-width="3"/>
            <path d="{Line(point => point.MeasuredW)}" fill="none" stroke="#1558b0" stroke-width="1.2"/>
            </svg>
            <p>Positive power charges the battery.
            The revert timer is tested where the power outlasts what is asked, or the lines break.</p>
            """;
    }
}
