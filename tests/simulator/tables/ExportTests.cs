using FcrController.CommandLine;

namespace FcrController.Tables.Tests;

/// <summary>What historians, home automation and grid operators export, read without a flag.</summary>
public sealed class ExportTests : RecordingTestBase
{
    private const string Influx = "#group,false,false,true,true,false,false,true,true|#datatype,string,long,dateTime:RFC3339,"
        + "dateTime:RFC3339,dateTime:RFC3339,double,string,string|#default,mean,,,,,,,|"
        + ",result,table,_start,_stop,_time,_value,_field,_measurement";

    [Theory]
    [InlineData("entity_id,state,last_changed", "sensor.grid_frequency,{1:0.000},{0:s}.000Z", "10:00:00")]
    [InlineData(Influx, ",,0,2026-07-14T09:00:00.123456789Z,2026-07-14T11:00:00.123456789Z,{0:s}Z,{1:0.000},frequency,grid", "10:00:00")]
    [InlineData("Datum Zeit,A:f_soll_aktiv [Hz]", "Di. {0:dd.MM.yy HH:mm:ss},{1:0.000}", "08:00:00")]
    [InlineData("Datum Zeit, A:f_soll_aktiv [Hz]", "Di. {0:dd.MM.yy HH:mm:ss}, {1:0.000}", "08:00:00")]
    [InlineData("temps;fréquence", "mar.\u00A0{0:dd/MM/yyyy}\u00A0{0:HH:mm:ss};{1:0.000}", "08:00:00")]
    [InlineData("time;frequency", "Tuesday, {0:MMMM d, yyyy HH:mm:ss};{1:0.000}", "08:00:00")]
    [InlineData("frequency,time", "{1:0.000},{0:dd.MM.yyyy H:m:s}", "08:00:00")]
    [InlineData("\"Time zone: (UTC+01:00) Brussels, Copenhagen, Madrid, Paris\"|Time,Frequency", "{0:s},{1:0.000}", "08:00:00")]
    [InlineData("\"Time zone: (UTC+00:00) Dublin, Edinburgh, Lisbon, London\"|Time,Frequency", "{0:s},{1:0.000}", "09:00:00")]
    [InlineData("Time zone: GMT Standard Time|Time,Frequency", "{0:s},{1:0.000}", "09:00:00")]
    [InlineData("Time zone: CET/CEST (UTC+1)|Time,Frequency", "{0:s},{1:0.000}", "08:00:00")]
    [InlineData("Time (UTC+01:00),Frequency", "{0:s},{1:0.000}", "09:00:00")]
    [InlineData("Time (EET),Frequency", "{0:s},{1:0.000}", "07:00:00")]
    public void Every_sample_is_read_at_its_time(string top, string format, string firstUtc)
    {
        var (samples, statistics) = Read(Write(Export(top, format)));

        Assert.Equal(Enumerable.Range(0, 200).Select(row => (Ms($"2026-07-14T{firstUtc}") + (1000 * row), Mhz(row))),
            samples.Select(sample => (sample.UnixMs, sample.DeviationMhz)));
        Assert.Empty(statistics.Warnings());
    }

    [Fact]
    public void A_date_that_is_not_on_its_weekday_is_not_taken() =>
        Assert.Contains("line 2", Refusal(Write("time,frequency|Sa. 14.07.26 10:00:00,50.000|Sa. 14.07.26 10:00:01,50.001|")));

    [Theory]
    [InlineData("{0:s}.100Z,grid_frequency,{1:0.000}|{0:s}.600Z,battery_soc,48.2")]
    [InlineData("{0:s}Z,battery_soc,53|{0:s}Z,grid_frequency,{1:0.000}")]
    [InlineData("{0:s}Z,tag1,{1:0.000}|{0:s}Z,tag2,53.000", "tag1")]
    public void Only_the_frequency_is_taken_from_a_column_with_several_series(string format, string? series = null)
    {
        var (samples, statistics) = Read(new TableOptions { Series = series }, Write(Export("timestamp,tag,value", format)));

        Assert.Equal(Enumerable.Range(0, 200).Select(Mhz), samples.Select(sample => sample.DeviationMhz));
        Assert.StartsWith("Rows of other series: 200", Assert.Single(statistics.Warnings()));
    }

    [Theory]
    [InlineData("tag1", "tag2")]
    [InlineData("north.frequency", "south.frequency")]
    [InlineData("battery_soc", "grid_frequency")]
    public void A_series_further_down_that_could_be_the_frequency_asks_for_a_choice(string first, string second)
    {
        var path = Write(Export("timestamp,tag,value", $"{{0:s}}Z,{first},50.5", 500) + Export("", $"{{0:s}}Z,{second},{{1:0.000}}"));

        Assert.Contains("--series NAME", Refusal(path));
        Assert.Equal(Enumerable.Range(0, 200).Select(Mhz),
            Read(new TableOptions { Series = second }, path).Samples.Select(one => one.DeviationMhz));
    }

    [Theory]
    [InlineData("{0:s}Z,{1:0.0} Hz", "0.1 Hz")]
    [InlineData("{0:s}Z,{1:0.0}00", "0.1 Hz", 4000)]
    public void Readings_coarser_than_the_deadband_bring_a_warning(string format, string grain, int rows = 200)
    {
        var (_, statistics) = Read(Write(Export("Time,Frequency", format, rows)));

        Assert.Contains($"rounded to {grain}", Assert.Single(statistics.Warnings()));
    }

    [Theory]
    [InlineData("P_kW_avg", 0.5)]
    [InlineData("ActivePowerKW", 0.5)]
    [InlineData("P [W] mean", 0.0005)]
    [InlineData("Power in kilowatts, total", 0.5)]
    [InlineData("P_MW_avg", 500)]
    [InlineData("Flow", 500)]
    public void A_unit_counts_wherever_it_stands_in_the_heading(string heading, double mw)
    {
        using var table = OpenWithPower($"time;{heading}|2026-11-17T09:00Z;500|", "dp_measured_mw");

        Assert.True(table.Read());
        Assert.Equal(mw, table.Double(Column.Number("dp_measured_mw")));
    }

    [Theory]
    [InlineData("Energy (kWh)", "dp_measured_mw", "not one of power")]
    [InlineData("Q [kvar]", "dp_measured_mw", "not one of power")]
    [InlineData("P", "dp_measured", "no column called dp_measured. The names are time_utc, dp_measured_mw.")]
    public void A_flag_with_an_unknown_name_or_the_wrong_quantity_is_refused(string heading, string name, string cause) =>
        Assert.Contains(
            cause, Assert.Throws<BadInputException>(() => OpenWithPower($"time;{heading}|2026-11-17T09:00Z;500|", name)).Message);

    [Fact]
    public void A_tiny_workbook_with_a_value_in_its_last_cell_is_refused() =>
        Assert.Contains("limit of 200000000 cells", Refusal(Workbook("<row r='1048576'><c r='XFD1048576'><v>1</v></c></row>", "")));

    [Fact]
    public void A_tiny_workbook_that_repeats_one_long_text_is_refused()
    {
        var rows = string.Concat(Enumerable.Range(2, 1000).Select(row =>
            $"<row r='{row}'><c r='A{row}'><v>{StartSeconds + row}</v></c><c r='B{row}'><v>50</v></c>"
            + $"<c r='C{row}' t='s'><v>0</v></c></row>"));

        Assert.Contains("500 times its size", Refusal(Workbook(rows, new string('x', 30_000))));
    }

    /// <summary>A sawtooth from 49.94 to 50.06 Hz.</summary>
    private static int Mhz(int row) => (row * 3 % 121) - 60;

    private static string Export(string top, string format, int rows = 200) =>
        top + "|" + string.Concat(Enumerable.Range(0, rows).Select(row =>
        string.Format(null, format + "|", new DateTime(2026, 7, 14, 10, 0, 0).AddSeconds(row), 50 + (Mhz(row) / 1000m))));

    private TableReader OpenWithPower(string text, string name) => TableReader.Open(
        Write(text), new TableOptions { Columns = new Dictionary<string, string> { [name] = "2" } },
        Column.TimeUtc, Column.Number("dp_measured_mw"));

    private string Workbook(string rows, string sharedText)
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        const string Header = "<row r='1'><c r='A1' t='str'><v>time</v></c><c r='B1' t='str'><v>frequency</v></c></row>";
        return Write(
            Zip(
                ("[Content_Types].xml", Bytes("<Types/>")),
                ("xl/workbook.xml", Bytes(
                    $"<workbook {Main} xmlns:r='{Relations}'><sheets><sheet name='A' sheetId='1' r:id='r1'/></sheets></workbook>")),
                ("xl/_rels/workbook.xml.rels", Bytes("<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                    + $"<Relationship Id='r1' Type='{Relations}/worksheet' Target='worksheets/sheet1.xml'/></Relationships>")),
                ("xl/sharedStrings.xml", Bytes($"<sst {Main}><si><t>{sharedText}</t></si></sst>")),
                ("xl/worksheets/sheet1.xml", Bytes($"<worksheet {Main}><sheetData>{Header}{rows}</sheetData></worksheet>"))),
            "table.xlsx");
    }
}
