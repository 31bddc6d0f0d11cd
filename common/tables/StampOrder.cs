namespace FcrController.Tables;

/// <summary>What the run of a table's stamps says about the table.</summary>
internal static class StampOrder
{
    public const string LostSecondsCause =
        "the stamps have no seconds, so many rows share each minute. A spreadsheet does this when it saves CSV: use the original or xlsx.";

    public static bool IsNewestFirst(IReadOnlyList<long> timesMs) => Steps(timesMs).Sum(Math.Sign) < 0;

    public static bool LostTheirSeconds(IReadOnlyList<long> timesMs) =>
        timesMs.Count > 2 && timesMs.All(ms => ms % 60_000 == 0) && Steps(timesMs).Count(step => step == 0) * 2 > timesMs.Count;

    private static IEnumerable<long> Steps(IReadOnlyList<long> timesMs) => timesMs.Zip(timesMs.Skip(1), (one, next) => next - one);
}
