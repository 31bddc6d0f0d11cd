using FcrController.Core;
using FcrController.Core.EliaTests;
using FcrController.Journal.Reading;
using FcrController.Telemetry.Live;
using static FcrController.Journal.Events.EventLog;

namespace FcrController.Telemetry.Past;

/// <param name="Result">"followed", "fell_short" or "unknown" from the site's own check; "passed" or "failed" from the judge.</param>
internal sealed record Verdict(string Result, string Summary)
{
    public const int LongestSummary = 500;
}

/// <summary>
/// The site's own first look at a test: the 10 s averages of Annex 12.D while the full volume is asked. The verdict that counts
/// for the contract is the judge's, which shares no code with the site.
/// </summary>
internal static class TestCheck
{
    private const int WindowMs = 10_000;

    public static Verdict Of(TestRequest test, JournalReader journal)
    {
        var restUtcMs = test.Kind == TestKind.Prequalification ? test.StartUtcMs : test.SignalUtcMs;
        var baselinesW = AveragesW(
            journal, "measured_w - ch_dch_w + requested_w", restUtcMs - Contract.BaselineMs + 1, 1, Contract.BaselineMs);
        if (baselinesW.Count == 0)
        {
            return new Verdict("unknown", "The journal has no power for the 20 s of the baseline.");
        }

        // A hold fails with 3 short windows, or with 26 in an energy test. In a prequalification each one lowers the volume.
        var allowed = test.Kind switch { TestKind.Capacity => 2, TestKind.Energy => 25, _ => 0 };
        List<double> suppliedW = [];
        int windows = 0, mostShort = 0;
        foreach (var (offsetMs, lengthMs, sign) in HoldsOf(test))
        {
            var averagesW = AveragesW(journal, "measured_w", test.StartUtcMs + offsetMs, lengthMs / WindowMs, WindowMs)
                .ConvertAll(measuredW => sign * (baselinesW[0] - measuredW));
            windows += lengthMs / WindowMs;
            mostShort = Math.Max(mostShort, averagesW.Count(averageW => averageW < test.VolumeW));
            suppliedW.AddRange(averagesW);
        }

        var evidence = $"{suppliedW.Count} of {windows} windows of 10 s were measured";
        var lowestW = (long)Math.Round(suppliedW.DefaultIfEmpty().Min() / 1000) * 1000;
        return new Verdict(
            mostShort > allowed ? "fell_short" : suppliedW.Count < windows ? "unknown" : "followed",
            suppliedW.Count == 0
                ? $"{evidence}."
                : $"{evidence}, and {suppliedW.Count(averageW => averageW < test.VolumeW)} were under {Mw(test.VolumeW)} MW. "
                    + $"The lowest was {Mw(lowestW)} MW.");
    }

    /// <summary>One for each window that has a value. SQLite adds them up, since a list of tests covers thousands of records.</summary>
    private static List<double> AveragesW(JournalReader journal, string power, long fromMs, int windows, int windowMs)
    {
        Dictionary<long, double> averagesW = [];
        journal.ForEachFile(file => file.Database.ForEach(
            $"SELECT (time_ms - ?1) / ?3, avg({power}) AS mean FROM record WHERE time_ms >= ?1 AND time_ms < ?2 "
                + "GROUP BY 1 HAVING mean NOTNULL",
            row => averagesW[row.GetInt64(0)] = row.GetDouble(1),
            fromMs,
            fromMs + (windows * windowMs),
            windowMs));
        return [.. averagesW.Values];
    }

    /// <summary>When the full volume must flow, counted from the start. The sign is 1 for injection.</summary>
    private static (long OffsetMs, int LengthMs, int Sign)[] HoldsOf(TestRequest test)
    {
        const int FullStepMs = Contract.PrequalificationLastStepMs / 60_000 * 60_000;
        var lengthMs = test.EndUtcMs() - test.StartUtcMs;
        var lastStepMs = lengthMs - Contract.PrequalificationReturnMs - FullStepMs;
        return test.Kind switch
        {
            TestKind.Capacity =>
                [(Contract.TestRampMs, Contract.CapacityHoldMs, 1), (lengthMs - Contract.CapacityHoldMs, Contract.CapacityHoldMs, -1)],
            TestKind.Energy => [(Contract.TestRampMs, Contract.EnergyHoldMs, test.Upward ? 1 : -1)],
            _ => [(lastStepMs - ((lengthMs + test.RestMs) / 2), FullStepMs, 1), (lastStepMs, FullStepMs, -1)],
        };
    }
}
