using FcrController.CommandLine;
using FcrController.Judge.Measurements;
using FcrController.Reports;

namespace FcrController.Judge.Availability;

/// <summary>What Elia asked for (Annex 12.B).</summary>
/// <param name="Mw">The FCR Capacity Requested.</param>
internal sealed record AvailabilityTest(DateTimeOffset Signal, DateTimeOffset Start, double Mw)
{
    /// <summary>The volume that was following the frequency before the signal, when Elia tests only part of it.</summary>
    public double? BidMw { get; init; }

    /// <summary>The same by the site's own account, which may be less than the volume tested.</summary>
    public double? FollowedMw { get; init; }

    public void Check()
    {
        if (Start - Signal < Contract.TestNotice)
        {
            throw new BadInputException($"The start ({Show.Time(Start)}) must be at least {Show.Duration(Contract.TestNotice)} "
                + $"after the signal ({Show.Time(Signal)}).");
        }

        if (BidMw < Mw)
        {
            throw new BadInputException($"The tested volume ({Show.Mw(Mw)}) cannot be more than the bid ({Show.Mw(BidMw)}).");
        }
    }
}

/// <summary>A phase of provision: the part of a test that is scored.</summary>
internal sealed record Hold(Direction Direction, Interval Interval);
