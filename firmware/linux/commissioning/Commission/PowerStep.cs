using FcrController.Commissioning.Probe;

namespace FcrController.Commissioning.Commission;

/// <summary>A power, positive to charge, at a time after its step began.</summary>
internal readonly record struct Reading(double Seconds, double PowerW);

/// <summary>What one instrument read while one setpoint was held.</summary>
internal sealed class PowerStep(double startW, double askedW)
{
    private const double ShortestWindowSeconds = 1.5;

    private readonly List<Reading> readings = [];

    /// <summary>Where the power stood before: what was asked, until a measured value is put in its place.</summary>
    public double StartW { get; set; } = startW;

    public double AskedW => askedW;

    public IReadOnlyList<Reading> Readings => readings;

    /// <summary>The mean of the last quarter of the readings.</summary>
    public double EndW => Window(0).DefaultIfEmpty(StartW).Average();

    /// <summary>How far each reading of that quarter lies from the one before.</summary>
    public IEnumerable<double> ScatterW => Window(0).Zip(Window(0).Skip(1), (before, after) => after - before);

    public double Seconds => readings.Count == 0 ? 0 : readings[^1].Seconds;

    /// <summary>To follow the name of whoever was asked.</summary>
    public string Outcome => $"was asked for {PowerWords.Of(askedW)} and gave {PowerWords.Of(EndW)}";

    public void Add(double seconds, double powerW) => readings.Add(new Reading(seconds, powerW));

    /// <summary>The last two windows agree. They grow with the step, so that a slow lag is not taken for a small gain.</summary>
    public bool IsSteady(double noiseW) =>
        Window(1).Any() && Math.Abs(EndW - Window(1).Average()) <= Math.Max(Math.Abs(askedW - StartW) / 100, 2 * noiseW);

    /// <summary>When the power first stood at this size in the direction asked; null if it never did.</summary>
    public double? SecondsToReach(double sizeW) =>
        readings.Where(reading => reading.PowerW * Math.Sign(askedW) >= sizeW).Select(reading => (double?)reading.Seconds).FirstOrDefault();

    /// <summary>One reading alone may be a glitch.</summary>
    public bool LastTwoAre(Func<double, bool> condition) =>
        readings is [.., var before, var last] && condition(before.PowerW) && condition(last.PowerW);

    private IEnumerable<double> Window(int windowsBack)
    {
        var lengthSeconds = Math.Max(Seconds / 4, ShortestWindowSeconds);
        var endSeconds = Seconds - (windowsBack * lengthSeconds);
        return readings.Where(reading => reading.Seconds > endSeconds - lengthSeconds && reading.Seconds <= endSeconds)
            .Select(reading => reading.PowerW);
    }
}
