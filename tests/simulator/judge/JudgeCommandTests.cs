using System.Text.Json;
using FcrController.CommandLine;
using FcrController.Judge.Commands;
using FcrController.TestSupport;
using static FcrController.Judge.Tests.Traces;

namespace FcrController.Judge.Tests;

public sealed class JudgeCommandTests : IDisposable
{
    /// <summary>Without an offset, so in Brussels time.</summary>
    private const string Test = "--signal 2026-03-02T12:58:00 --start 2026-03-02T13:00:00 --mw 1";

    private const string Header = "time_utc,frequency_hz,dp_measured_mw";
    private const string Named = "--variation 2026-03-02T11:59:58Z,2026-03-02T12:00:00Z";

    private static readonly List<Measurement> CapacityRows = Rows(-200, 500, t => Capacity(t));
    private static readonly List<Measurement> WeakStep = Rows(-200, 200, t => t < 0 ? 0 : 0.4, t => t < 0 ? 0 : -100);

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Capacity_of_a_group_with_what_settlement_needs()
    {
        var half = Rows(-200, 500, t => Capacity(t, 0.5)).Csv();
        var (one, both) = (await Run($"capacity {Test} --json", half), await Run($"capacity {Test} --json", half, half));

        Assert.Equal((1, 0), (one.ExitStatus, both.ExitStatus));
        Assert.Equal(
            "capacity 2026-03-02T12:00:00Z 1 True False 0.5", Values(one.Json, "kind", "start", "mw", "judged", "passed", "missing_mw"));
        Assert.Equal("True 0", Values(both.Json, "passed", "missing_mw"));
    }

    [Fact]
    public async Task Energy_downward()
    {
        var outcome = await Run($"energy {Test} --direction down --json", Rows(-200, 1600, t => t < 1260 ? -Energy(t) : 0).Csv());

        Assert.Equal("energy False 300 0.2", Values(outcome.Json, "kind", "passed", "missing_time_seconds", "failed_energy_factor"));
    }

    [Fact]
    public async Task Prequal_with_every_option()
    {
        var outcome = await Run(
            "prequal --start 2026-03-02T12:00Z --mw 1 --rest 60 --follow-up-start 2026-03-02T13:10Z --meter-accuracy 11 --json",
            Rows(-30, 18_600, t => Level(t, rest: 60) * 0.3).Csv());

        Assert.Equal(
            "prequal False 1.2 1 0.9", Values(outcome.Json, "kind", "passed", "fcr_max_synthetic_mw", "follow_up_factor", "fcr_max_mw"));
    }

    [Theory]
    [InlineData("", false)]
    [InlineData(Named, true)]
    [InlineData($"{Named} {Named}", true)]
    public async Task Activation_tells_named_variations_from_found_ones(string options, bool named)
    {
        var outcome = await Run($"activation --mw 1 --json {options}", WeakStep.Csv());
        var variation = Assert.Single(outcome.Json.GetProperty("variations").EnumerateArray());

        Assert.Equal(1, outcome.ExitStatus);
        Assert.Equal(
            $"2026-03-02T11:59:58Z 2026-03-02T12:00:00Z 0.5 0.4 0.2 {named}",
            Values(variation, "start", "peak", "requested_mw", "supplied_mw", "failure_factor", "named"));
    }

    [Theory]
    [InlineData("activation --mw 1 --energy-test 2026-03-02T10:00Z", 0)]
    [InlineData("activation --mw 1 --capacity-test 2026-03-02T11:59Z", 0)]
    [InlineData("activation --mw 1 --capacity-test 2026-03-02T10:00Z", 1)]
    [InlineData("activation --mw 1 --bids BIDS", 0)]
    [InlineData("envelope --mw 1", 1)]
    [InlineData($"envelope --mw 0.8 {Named}", 0)]
    public async Task Options_change_the_verdict(string arguments, int status)
    {
        folder.Write("BIDS", "start,end,mw\n2026-03-02T12:00,2026-03-02T16:00,0.8\n");

        Assert.Equal(status, (await Run($"{arguments} --report REPORT.html", WeakStep.Csv())).ExitStatus);
        Assert.Contains(status == 0 ? "verdict Passed" : "verdict Failed", File.ReadAllText(folder.PathOf("REPORT.html")));
    }

    [Fact]
    public async Task No_script_can_take_a_gap_for_a_pass()
    {
        var outcome = await Run($"capacity {Test} --json", CapacityRows.Change(100, 130, row => row with { MeasuredMw = null }).Csv());

        Assert.Equal((2, "False False"), (outcome.ExitStatus, Values(outcome.Json, "passed", "judged")));
        Assert.Equal(JsonValueKind.Null, outcome.Json.GetProperty("missing_mw").ValueKind);
        Assert.Equal(
            "2026-03-02T12:01:40Z 2026-03-02T12:02:10Z dp_measured_mw 0.csv",
            Values(outcome.Json.GetProperty("gaps")[0], "start", "end", "missing", "trace"));
        Assert.Contains("cannot judge", outcome.Error);
    }

    [Fact]
    public async Task Rows_newest_first_or_repeated_are_put_in_order()
    {
        var outcome = await Run($"capacity {Test}", CapacityRows.Append(CapacityRows[^1]).Reverse().Csv());

        Assert.Contains("PASSED", outcome.Output);
        Assert.Contains("Repeated", outcome.Error);
    }

    [Fact]
    public void A_trace_in_local_time_is_streamed_through_the_hour_that_comes_twice_and_past_a_repeated_row()
    {
        var first = new DateTimeOffset(2026, 10, 24, 23, 30, 0, TimeSpan.Zero);
        var times = Enumerable.Range(0, 5_400).Select(row => first.AddSeconds(2 * row)).ToList();
        var lines = times.Select(time => $"{BrusselsTime.ToLocal(time):yyyy-MM-dd HH:mm:ss},50.02,0.1").ToList();
        lines.Insert(1_000, lines[1_000]);
        var path = folder.Write("local.csv", string.Join('\n', lines.Prepend("time,frequency_hz,dp_measured_mw")));
        using var notes = new StringWriter();

        var trace = new TraceFile(path, "local.csv", new() { TimeZone = BrusselsTime.Zone }).Stream(notes);

        Assert.Equal(times, trace.RawRows.Select(row => row.Time));
        Assert.Contains("Repeated stamps, skipped, first at line 1003", notes.ToString());
    }

    [Theory]
    [InlineData("", "", 0)]
    [InlineData("0", "0", 0)]
    [InlineData("0.1", "0.1", 1)]
    [InlineData("", "0", 2)]
    public async Task An_optional_column_counts_once_it_holds_a_value(string early, string late, int status)
    {
        var lines = CapacityRows.Csv().TrimEnd().Split('\n')
            .Select((line, index) => $"{line},{(index == 0 ? "dp_ch_dch_mw" : index < 50 ? early : late)}");

        Assert.Equal(status, (await Run($"capacity {Test}", string.Join('\n', lines))).ExitStatus);
    }

    [Fact]
    public async Task A_unit_inside_a_heading_counts_and_kilowatts_without_one_are_refused()
    {
        var kilowatts = Rows(-200, 500, t => Capacity(t, 500)).Csv();

        var named = await Run($"capacity {Test} --column dp_measured_mw=P_kW_avg --json", kilowatts.Replace("dp_measured_mw", "P_kW_avg"));
        var unnamed = await Run($"capacity {Test}", kilowatts);

        Assert.Equal((1, "0.5"), (named.ExitStatus, Values(named.Json, "missing_mw")));
        Assert.Equal((2, ""), (unnamed.ExitStatus, unnamed.Output));
        Assert.Contains("If it is in kW", unnamed.Error);
    }

    [Fact]
    public async Task A_large_steady_load_behind_the_meter_is_no_wrong_unit() =>
        Assert.Equal(0, (await Run($"capacity {Test}", Rows(-200, 500, t => Capacity(t) - 300).Csv())).ExitStatus);

    [Theory]
    [InlineData("capacity,2026-03-02T11:58:00Z,2026-03-02T12:00:00Z,1,,", 0, "PASSED: The unit held 1.000 MW in both directions")]
    [InlineData("capacity,2026-03-02T11:58:00Z,2026-03-02T12:00:00Z,1.5,,", 1, "0.500 MW is missing")]
    [InlineData("energy,2026-03-02T11:58:00Z,2026-03-02T12:00:00Z,1,down,", 1, "did not hold 1.000 MW downward")]
    [InlineData("prequal,,2026-03-02T12:00:00Z,1,,60", 1, "Prequalification test")]
    [InlineData("energy,2026-03-02T11:58:00Z,2026-03-02T12:00:00Z,1,,", 2, "line 2: test_direction")]
    [InlineData(",,,,,", 2, "fcrd export --test")]
    public async Task An_export_names_its_own_test(string firstRow, int status, string words)
    {
        const string columns = "test_kind,test_signal,test_start,test_mw,test_direction,test_rest_seconds";
        var lines = Rows(-200, 1600, t => Capacity(t)).Csv().TrimEnd().Split('\n')
            .Select((line, index) => $"{line},{(index == 0 ? columns : index == 1 ? firstRow : ",,,,,")}");

        var outcome = await Run("test", string.Join('\n', lines));

        Assert.Equal(status, outcome.ExitStatus);
        Assert.Contains(words, outcome.Output + outcome.Error);
    }

    [Theory]
    [InlineData("activation --mw 1 --column dp_ch_dch=EMS", null, "dp_ch_dch")]
    [InlineData("activation", null, "give the volume with --mw")]
    [InlineData("delivery", null, "give the volume with --mw")]
    [InlineData($"capacity {Test}", "time_utc,frequency_hz\n2026-03-02T12:00:00Z,50\n", "dp_measured_mw")]
    [InlineData($"capacity {Test}", $"{Header}\n2026-03-02T12:00:00Z,50,0\n2026-03-02T12:00:02Z,50,x\n", "line 3")]
    [InlineData($"capacity {Test}", $"{Header},weight\n2026-03-02T12:00:00Z,50,0,50\n", "line 2: weight")]
    [InlineData($"capacity {Test}", $"{Header}\n2026-03-02T12:00:00Z,50,-999999\n", "line 2: a power")]
    [InlineData($"capacity {Test} --directon up", "", "no option --directon")]
    [InlineData($"capacity {Test} 0.csv", "", "twice")]
    [InlineData($"capacity {Test} --bid-mw 0.5", null, "more than the bid")]
    [InlineData("activation --mw 0", null, "--mw")]
    [InlineData("activation --mw 1 --variation 2026-03-02T12:00Z", null, "two times")]
    [InlineData("activation --mw 1 --variation noon,2026-03-02T12:00Z", null, "'noon'")]
    public async Task Bad_input_is_named(string arguments, string? csv, string cause)
    {
        var outcome = await Run(arguments, csv ?? CapacityRows.Csv());

        Assert.Equal((2, ""), (outcome.ExitStatus, outcome.Output));
        Assert.Contains(cause, outcome.Error);
    }

    private static string Values(JsonElement json, params string[] keys) => string.Join(' ', keys.Select(key => json.GetProperty(key)));

    private Task<CommandOutcome> Run(string arguments, params string[] traces) => CommandOutcome.OfAsync(
        JudgeCommand.Create(),
        [
            "judge",
            .. arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(word => word is "BIDS" or "REPORT.html" or "0.csv" ? folder.PathOf(word) : word),
            .. traces.Select((csv, index) => folder.Write($"{index}.csv", csv)),
        ]);
}
