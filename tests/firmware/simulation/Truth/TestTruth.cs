using FcrController.Core.EliaTests;

namespace FcrController.Simulation.Tests.Truth;

/// <summary>
/// One of Elia's tests that the site has accepted, with its times from Annexes 7 and 12. They count from the start, in seconds.
/// </summary>
/// <param name="StartMs">On the simulation's own clock.</param>
internal sealed record TestTruth(TestRequest Request, long StartMs)
{
    private const double StepSeconds = 132.5;
    private const double StaircaseSeconds = 1_730;
    private const double FollowUpSeconds = 4 * 3_600;

    public bool IsPrequalification => Request.Kind == TestKind.Prequalification;

    /// <summary>Droop stops here.</summary>
    public double BaselineSeconds => IsPrequalification ? -60 : -120;

    public double ProfileEndSeconds => Request.Kind switch
    {
        TestKind.Prequalification => SecondHalfSeconds + StaircaseSeconds + 30,
        TestKind.Capacity => 420,
        _ => 1_560,
    };

    public double EndSeconds => ProfileEndSeconds + (IsPrequalification ? FollowUpSeconds : 0);

    private double SecondHalfSeconds => StaircaseSeconds + 30 + (Request.RestMs / 1_000.0);

    public double SecondsAt(long nowMs) => (nowMs - StartMs) / 1_000.0;

    /// <summary>What the profile asks, positive to inject. An energy test may step at any time in its first minute.</summary>
    public Interval RequestedW(double seconds) => Interval.Of(Request.VolumeW) * Request.Kind switch
    {
        _ when seconds < 0 => default,
        TestKind.Prequalification => Interval.Of(Staircase(seconds) - Staircase(seconds - SecondHalfSeconds)),
        TestKind.Capacity => Interval.Of(seconds < 180 ? 1 : seconds < 240 ? 0 : -1),
        _ => Interval.Of(Request.Upward ? 1 : -1) * new Interval(seconds < 60 ? 0 : 1, 1),
    };

    private static double Staircase(double seconds) =>
        seconds is < 0 or >= StaircaseSeconds ? 0 : Math.Min(Math.Floor(seconds / StepSeconds) + 1, 4) / 4;
}
