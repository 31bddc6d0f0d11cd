using FcrController.Bench.Faults;
using FcrController.CommandLine;

namespace FcrController.Simulator.Demo;

/// <summary>A pool covers for a site that trips. Power and its verdict are what the benches saw, not what the pool says.</summary>
internal sealed class PoolDemo
{
    public const int MostSites = 10;

    private const int CoverWithinSeconds = 20;
    private const int LongestWaitSeconds = 60;

    /// <summary>The meter reports once a second and the inverter lags, so the power trails a moving frequency by a little.</summary>
    private const double Tolerance = 0.08;

    private static readonly string[] AllNames =
        ["quarry", "harbour", "dairy", "mill", "depot", "orchard", "brewery", "marina", "kiln", "farm"];
    private static readonly FaultOrder Trip = FaultOrder.Parse("trip");

    private readonly string[] names;
    private readonly int obligationW;
    private readonly double seconds;
    private readonly TextWriter output;
    private Stage stage;
    private double startedAt;
    private double trippedAt;
    private double? coverSeconds;

    private PoolDemo(int count, double seconds, TextWriter output)
    {
        (names, this.seconds, this.output) = (AllNames[..count], seconds, output);

        // 60 % of the pool, or less if the others could not hold that.
        obligationW = Math.Min(600_000 * count, 1_000_000 * (count - 1));
    }

    private enum Stage
    {
        Starting,
        Delivering,
        Tripped,
        Covered,
        Repaired,
        Over,
        MovedBack,
    }

    public static async Task<int> RunAsync(int count, double seconds, bool keepRunning, TextWriter output, CancellationToken cancellation)
    {
        var demo = new PoolDemo(count, seconds, output);
        using var pool = new DemoPool(demo.names, demo.obligationW, DeviationMhz);
        demo.Introduce(pool, keepRunning);

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var running = pool.RunAsync(stop.Token);
        while (!running.IsCompleted && !stop.IsCancellationRequested && (keepRunning || demo.stage < Stage.Over))
        {
            await DemoCommand.NextRowAsync();
            demo.ShowSecond(pool);
        }

        await stop.CancelAsync();
        await running;
        return demo.Summarise(pool) ? ExitStatus.Done : ExitStatus.Failed;
    }

    /// <summary>It swings between 40 and 100 mHz low, by the wall clock so that every bench has the same grid.</summary>
    private static int? DeviationMhz(long _) => (int)Math.Round(-70 + (30 * Math.Sin(DateTimeOffset.UtcNow.ToUnixTimeSeconds() / 15.0)));

    private void Introduce(DemoPool pool, bool keepsRunning)
    {
        Write($"{names.Length} sites of 1 MW share an obligation of {obligationW / 1e6:0.0} MW. The frequency is low, so they inject.");
        Write($"The pool, the broker and the sites' controllers are the real ones; benches play the meters and the batteries.");
        Write($"The pool's page: {pool.PageAddress} ({(keepsRunning ? "Ctrl+C ends the demo" : "--keep-running keeps it up")})");
        Write($"The token for its buttons: {pool.Token}{Environment.NewLine}");
        Write($"{"",15}{"power in MW",-19}each site's volume in MW");
        Write($"   s      Hz   needed injected{string.Concat(names.Select(name => $"{name,8}"))}");
    }

    private void ShowSecond(DemoPool pool)
    {
        var benches = pool.Benches.Select(bench => bench.Status).ToList();
        var deviationMhz = benches[0].DeviationMhz ?? 0;
        var (neededW, injectedW) = (obligationW * -deviationMhz / 200.0, -benches.Sum(bench => bench.PowerW));
        var volumesW = pool.VolumesW();
        var delivers = Math.Abs(injectedW - neededW) <= Tolerance * neededW && volumesW.Sum() == obligationW;
        var caption = Advance(pool, benches[0].Seconds, delivers, holdsVolume: volumesW[0] > 0);
        var volumes = string.Concat(volumesW.Select(volumeW => FormattableString.Invariant($"{volumeW / 1e6,8:0.00}")));
        var powers = FormattableString.Invariant($"{neededW / 1e6,8:0.000} {Math.Max(injectedW, 0) / 1e6,8:0.000}");
        Write($"{benches[0].Seconds,4:0}  {50 + (deviationMhz / 1e3):0.000} {powers}{volumes}  {caption}");
    }

    /// <summary>Each stage waits for the one before it, so a slow machine misses nothing. Returns what has just happened.</summary>
    private string Advance(DemoPool pool, double now, bool delivers, bool holdsVolume)
    {
        var share = (now - startedAt) / seconds;
        switch (stage)
        {
            case Stage.Starting when delivers || now > LongestWaitSeconds:
                (stage, startedAt) = (Stage.Delivering, now);
                return "the pool has shared out the obligation";
            case Stage.Delivering when share >= 0.2:
                pool.Benches[0].Inject(Trip);
                (stage, trippedAt) = (Stage.Tripped, now);
                return $"{names[0]} trips";
            case Stage.Tripped when delivers && !holdsVolume:
                (stage, coverSeconds) = (Stage.Covered, now - trippedAt);
                return "the others have taken over its volume";
            case Stage.Covered when share >= 0.6:
                pool.Benches[0].Clear(Trip);
                stage = Stage.Repaired;
                return $"{names[0]} is repaired, and must now stay well for a minute";
            case Stage.Repaired when share >= 1:
            case Stage.Tripped when now - trippedAt > LongestWaitSeconds:
                stage = Stage.Over;
                return "";
            case Stage.Over when delivers && holdsVolume:
                stage = Stage.MovedBack;
                return "its volume has moved back";
            default:
                return "";
        }
    }

    /// <summary>False if the trip was not covered in time, or a battery was left running.</summary>
    private bool Summarise(DemoPool pool)
    {
        var setpointW = pool.Benches.Sum(bench => Math.Abs(bench.Status.SetpointW));
        Write($"{Environment.NewLine}Summary");
        if (coverSeconds is not null)
        {
            Write($"  Cover        the pool was back at its obligation {coverSeconds:0} s after the trip; it has {CoverWithinSeconds} s");
        }
        else
        {
            Write($"  Cover        {(stage < Stage.Tripped ? "no site has tripped yet" : "the trip was not covered")}");
        }

        Write($"  At the end   the inverters' setpoints add up to {setpointW / 1e6:0.000} MW");
        return setpointW == 0 && (stage < Stage.Covered || Math.Round(coverSeconds ?? LongestWaitSeconds) <= CoverWithinSeconds);
    }

    private void Write(FormattableString line) => output.WriteLine(FormattableString.Invariant(line).TrimEnd());
}
