using FcrController.Core.EliaTests;
using FcrController.Core.Schedules;

namespace FcrController.Core.Tests;

/// <summary>The controller on an ideal battery, with a sample at a steady rate. Times are seconds from a midnight.</summary>
internal sealed class Rig : IControllerListener
{
    public const double Mwh = 3.6e9;
    public static readonly long MidnightUtcMs = new DateTimeOffset(2026, 3, 2, 0, 0, 0, TimeSpan.Zero).ToUnixTimeMilliseconds();

    private readonly ControllerSettings settings;
    private readonly int periodMs;
    private long nowMs;
    private double storedMj;

    public Rig(ControllerSettings settings, double socPercent = 50, int periodMs = 1_000, int startSeconds = 0)
    {
        this.settings = settings;
        this.periodMs = periodMs;
        Controller = new Controller(settings, this);
        storedMj = Math.Round(10.0 * settings.CapacityJ * socPercent);
        nowMs = startSeconds * 1_000L;
    }

    public Controller Controller { get; }

    public ControllerInputs Inputs { get; } = new() { Ready = true };

    /// <summary>Of the newest step.</summary>
    public Decision Decision { get; private set; } = null!;

    public double Seconds => nowMs / 1_000.0;

    public double SocPercent
    {
        get => storedMj / 10 / settings.CapacityJ;
        set => storedMj = 10.0 * settings.CapacityJ * value;
    }

    /// <summary>Load behind the meter that the battery does not feed.</summary>
    public int OtherLoadW { get; set; }

    public Action<Decision>? Stepped { get; set; }

    public List<(double OrderedSeconds, double StartSeconds, int PowerW)> Orders { get; } = [];

    public List<(double StartSeconds, long MissingJ)> Undelivered { get; } = [];

    public List<TestEnding> Endings { get; } = [];

    /// <summary>1 MW on 1.25 MW.</summary>
    public static ControllerSettings Site(
        double mwh = 2, int efficiencyBp = 10_000, EnergyStrategy strategy = EnergyStrategy.Off, int leadMinutes = 60, int deadbandMhz = 10,
        bool reserveMode = true, bool followsSchedule = false, int fcrW = 1_000_000, DeadbandUse insideDeadband = DeadbandUse.Idle) => new()
        {
            FcrW = fcrW,
            RatedW = fcrW / 4 * 5,
            CapacityJ = (long)(mwh * Mwh),
            ChargeEfficiencyBp = efficiencyBp,
            DischargeEfficiencyBp = efficiencyBp,
            Strategy = strategy,
            LeadTimeMs = leadMinutes * 60_000,
            DeadbandMhz = deadbandMhz,
            InsideDeadband = insideDeadband,
            ReserveMode = reserveMode,
            FollowsSchedule = followsSchedule,
        };

    public static long Utc(double seconds) => MidnightUtcMs + (long)(seconds * 1_000);

    public static long MonotonicMs(double seconds) => (long)Math.Round(seconds * 1_000) + 777;

    public static Timetable Table(params (double FromSeconds, double UntilSeconds, int PowerW)[] periods)
    {
        var table = new Timetable(periods.Length);
        Array.ForEach(periods, period => table.TryAdd(Utc(period.FromSeconds), Utc(period.UntilSeconds), period.PowerW));
        return table;
    }

    /// <summary>Samples from the next one up to and including the given time all have this deviation.</summary>
    public Decision Until(double seconds, int deviationMhz) => Until(seconds, _ => deviationMhz);

    public Decision Until(double seconds, Func<double, int> deviationMhz)
    {
        while (Decision == null || nowMs + periodMs <= seconds * 1_000)
        {
            if (Decision != null)
            {
                var efficiency = settings.ChargeEfficiencyBp / 10_000.0;
                var atTerminalsMj = (double)Decision.SetpointW * periodMs;
                storedMj += atTerminalsMj > 0 ? atTerminalsMj * efficiency : atTerminalsMj / efficiency;
                storedMj = Math.Clamp(storedMj, 0, 1_000.0 * settings.CapacityJ);
                Inputs.MeasuredW = Decision.SetpointW + OtherLoadW;
                nowMs += periodMs;
            }

            Inputs.MonotonicMs = MonotonicMs(Seconds);
            Inputs.UtcMs = MidnightUtcMs + nowMs;
            Inputs.DeviationMhz = deviationMhz(Seconds);
            Inputs.StoredJ = (long)Math.Round(storedMj / 1_000);
            Decision = Controller.Step(Inputs);
            Stepped?.Invoke(Decision);
        }

        return Decision;
    }

    public void BlockOrdered(long startUtcMs, int powerW) => Orders.Add((Seconds, (startUtcMs - MidnightUtcMs) / 1_000.0, powerW));

    public void BlockUndelivered(long startUtcMs, int powerW, long missingJ) =>
        Undelivered.Add(((startUtcMs - MidnightUtcMs) / 1_000.0, missingJ));

    public void TestEnded(TestRequest test, TestEnding ending) => Endings.Add(ending);
}
