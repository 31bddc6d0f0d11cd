using FcrController.Core;
using FcrController.Reports;
using FcrController.SiteFile;
using FcrController.SiteFile.Sections;

namespace FcrController.Studies.Ageing;

/// <summary>A run's ageing and what it means for the years to come, as sentences, a report and JSON.</summary>
internal sealed class AgeingOutput(BatteryWear wear, ControllerSettings settings, ModelSettings model)
{
    /// <summary>A run that is shorter says nothing about years. This is a day, less the minute that its last sample may lack.</summary>
    private const double FewestDays = 0.999;

    private readonly Lifetime? lifetime = wear.Days >= FewestDays ? Lifetime.Of(settings, model) : null;

    public string Finding => lifetime is null
        ? "The recording is shorter than a day, which is too short to say how long the battery lasts."
        : $"At {Celsius}, the battery {Until(lifetime.SparePercent)}, going by {Show.Quantity(wear.Days, 0, "d")} of frequency and three "
            + $"models of ageing. {Criterion(lifetime)}";

    private string Celsius => Show.Quantity(wear.TemperatureC, 0, "°C");

    public static Dictionary<string, double> LossByModel(BatteryWear wear) =>
        wear.Cells.ToDictionary(cell => cell.Model.Key, cell => Math.Round(cell.LossPercent(), 6));

    public object ToJson() => new
    {
        CapacityLossPercent = LossByModel(wear),
        Ageing = new
        {
            wear.TemperatureC,
            Days = Math.Round(wear.Days, 6),
            ProofAllowsLossPercent = lifetime?.ProofPercent,
            BandAllowsLossPercent = lifetime?.BandPercent,
            Models = wear.Cells.Select(cell => new
            {
                Name = cell.Model.Key,
                cell.Model.FittedOn,
                CalendarLossPercent = Math.Round(cell.CalendarPercent(), 6),
                CycleLossPercent = Math.Round(cell.CyclePercent(), 6),
                FirstYearLossPercent = Math.Round(AfterYears(cell, 1), 6),
                YearVolumeIsLost = YearOf(cell, lifetime?.SparePercent),
                YearBandIsEmpty = YearOf(cell, lifetime?.BandPercent),
            }),
        },
    };

    public void Describe(Report report)
    {
        Figure[] years = lifetime is null ? [] :
        [
            new("Capacity lost in the first year", Range(cell => AfterYears(cell, 1), 1)),
            new("Capacity lost in ten years", Range(cell => AfterYears(cell, 10), 1)),
        ];
        report.Section($"Ageing at {Celsius}")
            .Figures([new("Capacity lost over the recording", Range(cell => cell.LossPercent(), 2)), .. years]);
        report.Table(
            ["Model", "Calendar loss", "Cycle loss", "Volume lost in year", "No band in year", "Fitted on"],
            wear.Cells.Select(cell => new TableRow(
            [
                cell.Model.Name, Show.Percent(cell.CalendarPercent(), 2), Show.Percent(cell.CyclePercent(), 2),
                YearText(cell, lifetime?.SparePercent), YearText(cell, lifetime?.BandPercent), cell.Model.FittedOn,
            ])))
            .Note("None of these cells is yours, so read the range and compare it with your warranty. The state of charge is sampled once "
                + "a minute and its cycles are counted by rainflow. Later years repeat the recording on the battery as it was when new.");
    }

    private static string Criterion(Lifetime lifetime) => lifetime.ProofPercent is { } percent
        ? $"It fails the proof of Annex 2.D once it has lost more than {percent} % of its capacity."
        : $"It has no energy band once it has lost more than {lifetime.BandPercent} % of its capacity. It fails the proof of Annex 2.D "
            + "even when new.";

    private string Until(int percent)
    {
        var volume = Show.Mw(Units.Mw(settings.FcrW));
        var years = wear.Cells.Select(cell => YearOf(cell, percent)).ToList();
        var (first, last) = (years.Min(), years.Contains(null) ? null : years.Max());
        return first is null ? $"holds {volume} for more than {Lifetime.LongestYears} years"
            : last is null ? $"no longer holds {volume} in year {first} at the earliest, and may last over {Lifetime.LongestYears} years"
            : first == last ? $"no longer holds {volume} in year {first}"
            : $"no longer holds {volume} in year {first} to {last}";
    }

    private double AfterYears(CellWear cell, int years) => lifetime is null ? double.NaN : cell.LossPercent(wear.RepeatsIn(years));

    private int? YearOf(CellWear cell, int? percent) => percent is { } limit ? Lifetime.YearOfLoss(wear, cell, limit) : null;

    private string YearText(CellWear cell, int? percent) =>
        percent is null ? Show.Unknown : YearOf(cell, percent) is { } year ? $"{year}" : $"after {Lifetime.LongestYears}";

    private string Range(Func<CellWear, double> percent, int decimals) =>
        $"{Show.Number(wear.Cells.Min(percent), decimals)} to {Show.Percent(wear.Cells.Max(percent), decimals)}";
}
