using System.Text.Json;
using System.Text.Json.Nodes;
using FcrController.CommandLine;
using FcrController.Commissioning.Connections;
using FcrController.Commissioning.Probe;
using FcrController.Site.Ports;
using FcrController.Site.Settings;
using FcrController.SiteFile.Sections;

namespace FcrController.Commissioning.Commission;

/// <summary>All that one commissioning found. It has a finding for every step, reached or not.</summary>
internal sealed record CommissioningResult(
    ProbeFindings Probe, IReadOnlyList<Finding> Findings, ModelSettings? Model, IReadOnlyList<TracePoint> Trace)
{
    public Finding? Failure => Findings.FirstOrDefault(finding => finding.Result == Result.Failed);

    public bool Passed => Failure == null;

    public string Verdict => Failure is { } failure
        ? $"Commissioning failed at the step '{failure.Title}'."
        : "Commissioning passed." + string.Concat(
            Findings.Where(finding => finding.Result == Result.NotProved).Select(finding => $" '{finding.Title}' was not proved."));

    /// <summary>Probes first, and writes to no device unless the probe finds nothing wrong.</summary>
    public static CommissioningResult Obtain(
        SiteSettings site, ISurroundings surroundings, ISitePins? pins, Action<Finding> tell, CancellationToken cancellation)
    {
        var findings = Enum.GetValues<Check>().Select(check => new Finding(check, Result.NotReached, "")).ToArray();
        void Keep(Finding finding)
        {
            findings[(int)finding.Check] = finding;
            tell(finding);
        }

        var probe = ProbeFindings.Obtain(site, surroundings);
        if (probe.Problems.Count > 0)
        {
            Keep(new Finding(Check.Devices, Result.Failed, $"{string.Join(" ", probe.Problems)} Nothing was written."));
            return new CommissioningResult(probe, findings, null, []);
        }

        using var plant = new PlantDriver(site, surroundings, pins, cancellation);
        var checklist = new Checklist(site, plant);
        checklist.Run(Keep);
        return new CommissioningResult(probe, findings, checklist.Model, plant.Trace);
    }

    public string ToJson(DateTimeOffset startedAt) => new JsonObject
    {
        ["passed"] = Passed,
        ["started_utc"] = BrusselsTime.FormatUtc(startedAt),
        ["failed_step"] = Failure == null ? null : NameOf(Failure.Check),
        ["steps"] = new JsonArray([.. Findings.Select(finding =>
            new JsonObject { ["name"] = NameOf(finding.Check), ["result"] = NameOf(finding.Result), ["finding"] = finding.Text })]),
        ["model"] = Model == null
            ? null
            : new JsonObject(ModelTable.Keys(Model).Select(key => KeyValuePair.Create(key.Key, (JsonNode?)key.Value))),
    }.ToJsonString(new JsonSerializerOptions { WriteIndented = true });

    private static string NameOf(Enum value) => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());
}
