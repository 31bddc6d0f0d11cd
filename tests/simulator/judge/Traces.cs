namespace FcrController.Judge.Tests;

/// <summary>Traces written as functions of the seconds since a start. Power is given as injection, the way one thinks of a test.</summary>
internal static class Traces
{
    /// <summary>13:00 in Brussels, an hour into a CCTU.</summary>
    public static readonly DateTimeOffset Zero = new(2026, 3, 2, 12, 0, 0, TimeSpan.Zero);

    public static DateTimeOffset At(double seconds) => Zero.AddMilliseconds(Math.Round(seconds * 1000));

    public static List<Measurement> Rows(
        double from, double to, Func<double, double> injectedMw, Func<double, double>? mhz = null, int step = 2) =>
    [
        .. Enumerable.Range(0, (int)((to - from) / step) + 1)
            .Select(index => from + (index * step))
            .Select(t => new Measurement(At(t), 50 + ((mhz?.Invoke(t) ?? 0) / 1000), -injectedMw(t))),
    ];

    public static double SecondsOf(Measurement row) => (row.Time - Zero).TotalSeconds;

    public static MeasuredTrace Trace(this IEnumerable<Measurement> rows, string name = "site.csv") =>
        MeasuredTrace.Of(name, rows.ToList());

    public static IEnumerable<Measurement> Without(this IEnumerable<Measurement> rows, double from, double to) =>
        rows.Where(row => SecondsOf(row) < from || SecondsOf(row) >= to);

    public static IEnumerable<Measurement> Change(
        this IEnumerable<Measurement> rows, double from, double to, Func<Measurement, Measurement> change) =>
        rows.Select(row => SecondsOf(row) >= from && SecondsOf(row) < to ? change(row) : row);

    public static IEnumerable<Measurement> Injecting(this IEnumerable<Measurement> rows, double from, double to, double mw) =>
        rows.Change(from, to, row => row with { MeasuredMw = -mw });

    public static string Csv(this IEnumerable<Measurement> rows) =>
        "time_utc,frequency_hz,dp_measured_mw\n" + string.Concat(rows.Select(row => FormattableString.Invariant(
            $"{row.Time.UtcDateTime:yyyy-MM-ddTHH:mm:ss.FFF}Z,{row.FrequencyHz:F3},{row.MeasuredMw:F6}\n")));

    /// <summary>Exactly what the capacity test scores, and nothing during its ramps.</summary>
    public static double Capacity(double t, double mw = 1) => t is >= 60 and < 180 ? mw : t is >= 300 and < 420 ? -mw : 0;

    public static double Energy(double t, double mw = 1) => t is >= 60 and < 1560 ? mw : 0;

    /// <summary>Phase 1 as a level from −4 to 4. Each half takes 3 × 132.5 s + 1332.5 s + 30 s = 1760 s.</summary>
    public static int Level(double t, double rest = 120)
    {
        static int Half(double t) => t is <= 0 or >= 1730 ? 0 : Math.Min((int)(t / 132.5) + 1, 4);
        return Half(t) - Half(t - 1760 - rest);
    }

    /// <summary>What a perfect 1 MW unit injects.</summary>
    public static double Droop(double mhz) => Math.Clamp(-mhz / 200, -1, 1);

    /// <summary>A fall of 150 mHz in 10 s from 300 s on, which creeps on by 5 mHz and returns slowly from 900 s.</summary>
    public static double FallAndCreep(double t) => Math.Round(t switch
    {
        < 300 => 0,
        < 900 => -Math.Min(15 * (t - 300), 150) - Math.Clamp((t - 310) / 30, 0, 5),
        _ => Math.Min(-155 + ((t - 900) / 4), 0),
    });

    /// <summary>A random walk in whole mHz with a jump now and then, one value a second.</summary>
    public static int[] WanderingMhz(int seconds, int seed)
    {
        var random = new Random(seed);
        var mhz = 0.0;
        double Next() => mhz = (mhz * 0.99) + (random.NextDouble() * 6) - 3 + (random.Next(150) == 0 ? random.Next(-70, 71) : 0);
        return [.. Enumerable.Range(0, seconds + 1).Select(_ => (int)Next())];
    }
}
