using System.CommandLine;
using FcrController.CommandLine;
using FcrController.Judge;
using FcrController.Reports;
using FcrController.SiteFile;
using FcrController.Studies.Files;

namespace FcrController.Studies.DryRuns;

/// <summary>What all dry runs take, and how they hand over their result.</summary>
internal sealed class DryRunFlags
{
    private readonly Option<string> site = Options.Site();
    private readonly Option<double?> soc;
    private readonly Option<string?> direction;
    private readonly OutputFlag trace;
    private readonly ResultOutput output;

    public DryRunFlags(Command command, string socHelp, string directionHelp, string traceHelp = OutputFlag.TraceHelp)
    {
        soc = StudyOptions.Soc(socHelp);
        direction = new Option<string?>("--direction") { Description = directionHelp }.AcceptOnlyFromAmong("up", "down");
        command.Options.Add(site);
        command.Options.Add(soc);
        command.Options.Add(direction);
        trace = OutputFlag.Trace(command, traceHelp);
        output = new ResultOutput(command);
    }

    /// <summary>A battery too small or too weak is taken too, so that the dry run can show how it fails.</summary>
    public SiteDescription Site(ParseResult parsed) => SiteDescription.Load(parsed.GetRequiredValue(site), allowUnfit: true);

    public double? Soc(ParseResult parsed) => parsed.GetValue(soc);

    public Direction? Direction(ParseResult parsed) => parsed.GetValue(direction) switch
    {
        null => null,
        "up" => Judge.Direction.Up,
        _ => Judge.Direction.Down,
    };

    public bool WantsReport(ParseResult parsed) => output.WantsReport(parsed);

    /// <param name="inputs">The files read; the site file need not be among them.</param>
    /// <param name="footnote">Follows the readable summary.</param>
    public int Write(
        ParseResult parsed, SiteDescription described, DryRunResult result, IEnumerable<string> inputs, params IEnumerable<string> footnote)
    {
        if (trace.Read(parsed, [parsed.GetRequiredValue(site), .. inputs]) is { } path)
        {
            TraceWriter.Save(path, result.Trace);
        }

        var model = DryRunResult.ModelNote(described);
        var summary = string.Join(Environment.NewLine, [result.Report.ToSummary(), model, .. footnote]);
        output.Write(parsed, ResultJson.Merge(result.Json, new { Model = model }), () => result.Report, summary);
        return result.Status;
    }
}
