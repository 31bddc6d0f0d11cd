using FcrController.CommandLine;
using FcrController.Obligations.Calendar;
using FcrController.Obligations.Files;
using FcrController.Studies.Earnings;
using FcrController.Tables;
using FcrController.TestSupport;

namespace FcrController.Studies.Tests.Earnings;

public sealed class EnergyPriceTests : StudyTest
{
    /// <summary>Each table gives 80 EUR/MWh for the hour from 00:00 UTC on 14 July 2026, and −5.5 for the next.</summary>
    [Theory]
    [InlineData("start_utc,eur_per_mwh|2026-07-14T00:00Z,80|2026-07-14T01:00Z,-5.5")]
    [InlineData("start,end,price|2026-07-14 02:00,2026-07-14 03:00,80|2026-07-14 03:00,2026-07-14 04:00,-5.5")]
    [InlineData("Datum;Time;Euro|14/07/2026;3u00;€ -5,50|14/07/2026;2u00;€ 80,00")]
    [InlineData("Tijd;Prijs (EUR/kWh)|14-07-2026 02:00;0,08|14-07-2026 03:00;-0,0055")]
    [InlineData("Zeit;Preis in ct/kWh|14.07.2026 02:00;8|14.07.2026 03:00;-0,55")]
    [InlineData("\"MTU (CET/CEST)\",\"Day-ahead Price [EUR/MWh]\",\"Currency\",\"BZN\"|\"29.03.2026 02:00 - 29.03.2026 03:00\",\"\",\"\"|"
        + "\"14.07.2026 02:00 - 14.07.2026 03:00\",\"80\",\"EUR\"|\"14.07.2026 03:00 - 14.07.2026 04:00\",\"-5.5\",\"EUR\"")]
    [InlineData("MTU (UTC),Area,Day-ahead Price (EUR/MWh),Intraday Price (EUR/MWh)|14/07/2026 00:00:00 - 14/07/2026 01:00:00,BE,80,|"
        + "14/07/2026 01:00:00 - 14/07/2026 02:00:00,BE,-5.5,")]
    [InlineData("Datetime;Quality status;System imbalance;Marginal incremental price;Imbalance Price|"
        + "2026-07-14T03:00:00+02:00;Validated;12;99;-5.5|2026-07-14T02:00:00+02:00;Validated;-7;99;80")]
    public void Prices_are_read_as_their_publishers_write_them(string lines)
    {
        var prices = Read(Folder.Write("prices.csv", lines.Replace('|', '\n'))).OrderBy(price => price.Key.Number).ToList();

        Assert.Equal(new DateTimeOffset(2026, 7, 14, 0, 0, 0, TimeSpan.Zero), prices[0].Key.Start);
        Assert.Equal([80, 80, 80, 80, -5.5, -5.5, -5.5, -5.5], prices.Select(price => price.Value));
    }

    [Theory]
    [InlineData("2026-07-14T00:00Z,81", "second, different price")]
    [InlineData("2026-07-14T00:20Z,80", "not on a quarter-hour")]
    [InlineData("2026-07-14T01:00Z,9999999", "beyond the limit")]
    public void A_bad_row_is_refused_with_its_line(string row, string cause) => Assert.Matches(
        $"line 3: .*{cause}",
        Assert.Throws<BadInputException>(() => Read(Folder.Write("prices.csv", $"start,price\n2026-07-14T00:00Z,80\n{row}\n"))).Message);

    [Fact]
    public void A_download_that_runs_newest_first_through_the_repeated_hour_agrees_with_one_in_UTC()
    {
        var (local, utc) = (Read(Repository.Prices("Belpex_202510.xlsx")), Read(Repository.Prices("day-ahead-2025.csv")));

        Assert.Equal(82.57, utc.Values.Average(), tolerance: 0.005);
        Assert.All(Days.OfMonth(2025, 10).Period.QuarterHours.SkipLast(2 * 96), at => Assert.Equal(utc[at], local[at], tolerance: 0.005));
    }

    private static Dictionary<QuarterHour, double> Read(string path) =>
        InputTables.BesideRecording(TableOptions.Default).EnergyPrices("energy-prices", path);
}
