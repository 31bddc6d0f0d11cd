using FcrController.Obligations.Calendar;

namespace FcrController.Obligations.Files;

/// <summary>
/// Rows that cover the same time are most often a paste gone wrong, and adding them up would go unnoticed. They are taken as separate
/// only when they say so: by different ids, or by having no Delivery Point in common.
/// </summary>
/// <param name="kind">What a row is, for the message.</param>
/// <param name="remedy">What the file needs to tell rows apart.</param>
internal sealed class Overlaps(string kind, string remedy)
{
    private const int MostAtOnce = 100;

    private readonly List<Row> rows = [];

    public void Add(Origin origin, Period period, string id, IReadOnlyList<string>? deliveryPoints = null) =>
        rows.Add(new Row(origin, period, id, deliveryPoints ?? []));

    public void Refuse()
    {
        List<Row> open = [];
        foreach (var row in rows.Where(row => row.Period.Length > 0).OrderBy(row => row.Period.First.Number))
        {
            open.RemoveAll(other => !other.Period.Holds(row.Period.First));
            if (open.Find(other => !AreSeparate(row, other)) is { } clash)
            {
                var (first, second) = clash.Origin.Line < row.Origin.Line ? (clash, row) : (row, clash);
                var other = first.Origin.File == second.Origin.File ? $"line {first.Origin.Line}" : first.Origin.ToString();
                var advice = row.DeliveryPoints.Intersect(clash.DeliveryPoints, Cells.Names).FirstOrDefault() is { } shared
                    ? $"'{shared}' can be in one bid at a time."
                    : $"If both are meant, tell them apart with {remedy}.";
                throw second.Origin.Refuse(
                    $"this {kind} {(row.Period == clash.Period ? "duplicates the time of" : "overlaps")} {other}, "
                    + $"from {row.Period.Within(clash.Period)}. {advice}");
            }

            open.Add(open.Count < MostAtOnce ? row : throw row.Origin.Refuse($"more than {MostAtOnce} rows cover {row.Period.First}."));
        }
    }

    private static bool AreSeparate(Row one, Row other) => one.DeliveryPoints.Count > 0 && other.DeliveryPoints.Count > 0
        ? !one.DeliveryPoints.Intersect(other.DeliveryPoints, Cells.Names).Any()
        : one.Id.Length > 0 && other.Id.Length > 0 && !Cells.Names.Equals(one.Id, other.Id);

    private sealed record Row(Origin Origin, Period Period, string Id, IReadOnlyList<string> DeliveryPoints);
}
