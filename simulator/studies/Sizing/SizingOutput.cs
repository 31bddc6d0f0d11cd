using FcrController.Reports;
using FcrController.SiteFile;
using FcrController.Studies.Ageing;
using FcrController.Studies.Earnings;

namespace FcrController.Studies.Sizing;

/// <summary>A sizing as a report, a summary and JSON. Months and years are those of the best choice, or else of the site's own.</summary>
internal sealed class SizingOutput
{
    private const int JsonVersion = 1;

    private readonly SizingStudy study;
    private readonly EarningsOutput? earnings;
    private readonly AgeingOutput? ageing;

    public SizingOutput(SizingStudy study)
    {
        this.study = study;
        var run = (study.Best ?? study.Own).Run;
        earnings = run.Valuation is null ? null : new EarningsOutput(run.Valuation, run.Activations, study.Recording.StepMs);
        ageing = run.Wear is null ? null : new AgeingOutput(run.Wear, run.Site.Settings, study.Site.Model);
    }

    private IEnumerable<string> Warnings => [.. study.Source.Warnings, .. earnings?.Warnings ?? []];

    private string[] Headers =>
    [
        "Volume", "Reservoir", "Lead time", "Deadband", "Traded", "Full cycles", "Outside the band",
        $"Failed, of {study.Own.Run.Activations.Variations} activations", .. study.Own.NetEur is null ? [] : (string[])["Net"], "Holds",
    ];

    public object ToJson() => new
    {
        Version = JsonVersion,
        FcrMw = Units.Mw(study.HeldW),
        LimitedBy = study.Limit,
        ProvenFcrMw = Units.Mw(study.ProvenW),
        PowerLimitMw = Units.Mw(study.ByPowerW),
        EnergyLimitMw = Units.Mw(study.ByEnergyW),
        TradeOffsAtMw = Units.Mw(study.TabledW),
        TradeOffs = study.TradeOffs.Select(one => one.ToJson()),
        Best = ageing is null
            ? null
            : ResultJson.Merge(new[] { earnings?.ToJson(), (study.Best ?? study.Own).ToJson(), ageing.ToJson() }.OfType<object>()),
        study.Recording.Samples,
        study.Recording.RowsSkipped,
        Generated = study.Source.Generated is not null,
        Taken = study.Recording.Statement,
        Warnings = Warnings.Concat(study.Recording.Warnings()),
    };

    public Report ToReport()
    {
        var frequency = study.Source.Generated is null ? "these recordings" : "this generated frequency";
        var headline = study.HeldW > 0 ? $"The battery holds {Mw(study.HeldW)} of FCR on {frequency}." : "No volume holds.";
        var kind = study.ProvenW < study.HeldW || study.HeldW == 0 || Warnings.Any() ? VerdictKind.Warning : VerdictKind.Neutral;
        var report = new Report($"Sizing of {study.Site.Name}", new Verdict(kind, headline, [.. Warnings, .. Reasons(), .. Advice()]))
        {
            Subtitle = $"{Mw(study.Site.Controller.RatedW)} and {Mwh(study.Site.Controller.CapacityJ)} · {study.Source.Names}",
        };
        report.Figures(
            new($"Most by a power ratio of {Show.Number(study.Request.PowerRatio, 2)}", Mw(study.ByPowerW), "2.D"),
            new("Most that leaves an energy band", Mw(study.ByEnergyW), "Art. II.11.7"),
            new("Most that also holds on the recordings", Mw(study.HeldW)),
            new("Most that also passes the deterministic proof", Mw(study.ProvenW), "2.D"))
            .Section("One change at a time")
            .Table(Headers, study.TradeOffs.Select(one => new TableRow(Cells(one), Marked: !one.Holds)))
            .Note("Failed activations are the judge's verdict (Annex 13) on every Frequency Variation that it finds, for the inverter "
                + "that the site file models. Elia checks at most 6 a month.");
        if (ageing is not null)
        {
            report.Paragraph($"What follows is for {Name(study.Best ?? study.Own)}.");
        }

        earnings?.Describe(report);
        ageing?.Describe(report);
        return report.Section("The recording").List(study.Recording.Describe());
    }

    public string ToSummary() => string.Join(
        Environment.NewLine,
        [
            ToReport().ToSummary(), .. Show.Columns([Headers, .. study.TradeOffs.Select(Cells)]), "", .. earnings?.ToLines() ?? [],
            .. study.Recording.Describe(),
        ]);

    private static string Mw(int watts) => Show.Mw(Units.Mw(watts));

    private static string Mwh(long joules) => Show.Mwh(Units.Mwh(joules));

    private static string Name(TradeOff one) => $"{Mw(one.Settings.FcrW)} on {Mwh(one.Settings.CapacityJ)}, with a lead time of "
        + $"{Show.Quantity(one.LeadTimeMinutes, 0, "min")} and a deadband of {one.Settings.DeadbandMhz} mHz";

    private static string[] Cells(TradeOff one) =>
    [
        Mw(one.Settings.FcrW), Mwh(one.Settings.CapacityJ), Show.Quantity(one.LeadTimeMinutes, 0, "min"), $"{one.Settings.DeadbandMhz} mHz",
        Show.Mwh(one.Totals.TradedMwh), Show.Number(one.Totals.EquivalentFullCycles, 2),
        Show.Quantity(one.Totals.BandViolationSeconds, 0, "s"),
        $"{one.Run.Activations.Failed}",
        .. one.NetEur is null ? [] : (string[])[EarningsOutput.Euros(one.NetEur)], one.Holds ? "yes" : "no",
    ];

    private IEnumerable<string> Reasons()
    {
        yield return $"A volume holds if, from {Show.Percent(study.Request.SocPercent)} SoC and with the site's own settings, "
            + "the battery is never outside its energy band without an excuse and no response is cut off.";
        yield return study.Limit switch
        {
            SizeLimit.PowerRatio => "The rated power sets the limit.",
            SizeLimit.EnergyBand => "The reservoir sets the limit: a larger volume leaves no energy band.",
            _ => "The recordings set the limit: a larger volume did not hold.",
        };
        if (study.ProvenW < study.HeldW)
        {
            yield return $"Only {Mw(study.ProvenW)} also passes the deterministic proof of dry-run ems, which is harsher.";
        }
    }

    private IEnumerable<string> Advice()
    {
        if (study.Best is { } best)
        {
            yield return $"Of the choices that hold, {Name(best)} earns most: {EarningsOutput.Euros(best.NetEur)} net."
                + (best == study.Own ? "" : $" The site's own settings earn {EarningsOutput.Euros(study.Own.NetEur)}.");
            yield return study.Request.ReservoirEurPerMwhYear is { } eur
                ? $"The net of each choice is after {EarningsOutput.Euros(eur)} a year for each MWh of reservoir."
                : "The reservoir is taken as free. Give its price with --reservoir-cost before you compare reservoirs.";
        }

        if (ageing is not null)
        {
            yield return $"The months and years that follow are for {Name(study.Best ?? study.Own)}. {ageing.Finding}";
        }

        foreach (var line in earnings?.Omissions ?? [])
        {
            yield return line;
        }
    }
}
