namespace FcrController.Studies.Ageing;

/// <summary>
/// Counts the cycles in a state of charge by the four-point rainflow method, so that the ripple of FCR does not cut one deep swing
/// into many shallow ones.
/// </summary>
/// <param name="count">Given the equivalent full cycles of each swing, and the swing.</param>
internal sealed class Rainflow(Action<double, Swing> count)
{
    /// <summary>The reversals that are not yet part of a cycle, and the newest point.</summary>
    private readonly List<Point> open = [];

    public void Add(double hours, double soc)
    {
        if (open is [.., var newest] && soc == newest.Soc)
        {
            return;
        }

        var travelled = open is [.., var previous] ? previous.Travelled + Math.Abs(soc - previous.Soc) : 0;
        if (open is [.., var before, var last] && (soc > last.Soc) == (last.Soc > before.Soc))
        {
            open.RemoveAt(open.Count - 1);
        }

        open.Add(new Point(hours, soc, travelled));
        while (open is [.., var a, var b, var c, var d]
            && Math.Abs(c.Soc - b.Soc) <= Math.Min(Math.Abs(b.Soc - a.Soc), Math.Abs(d.Soc - c.Soc)))
        {
            Count(b, c, cycles: 1);
            open.RemoveRange(open.Count - 3, 2);
        }
    }

    /// <summary>What is left are half cycles.</summary>
    public void Finish()
    {
        foreach (var (from, to) in open.Zip(open.Skip(1)))
        {
            Count(from, to, cycles: 0.5);
        }

        open.Clear();
    }

    private void Count(Point from, Point to, double cycles)
    {
        var depth = Math.Abs(to.Soc - from.Soc);
        count(cycles * depth, new Swing(depth, (from.Soc + to.Soc) / 2, (to.Travelled - from.Travelled) / (to.Hours - from.Hours)));
    }

    /// <param name="Travelled">All movement of the state of charge so far, up and down.</param>
    private readonly record struct Point(double Hours, double Soc, double Travelled);
}
