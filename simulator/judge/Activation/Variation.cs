using FcrController.CommandLine;
using FcrController.Judge.Measurements;
using FcrController.Reports;

namespace FcrController.Judge.Activation;

/// <summary>A Frequency Variation, given by its start and its peak (Annex 13).</summary>
/// <param name="Named">Whether Elia named it. Only those are settled.</param>
internal sealed record Variation(DateTimeOffset Start, DateTimeOffset Peak, bool Named = true)
{
    public static readonly TimeSpan Longest = TimeSpan.FromHours(1);

    public Interval Before => Interval.UpTo(Start, Contract.Reference);

    public Interval FrequencyAfter => Interval.From(Peak, Contract.Reference);

    public Interval PowerAfter => Interval.From(Peak, Contract.SupplyAfterPeak);

    /// <summary>All that Annex 13 looks at.</summary>
    public Interval Whole => new(Before.FromTicks, PowerAfter.ToTicks);

    /// <summary>With enough around it for the plots and the response envelope.</summary>
    public Interval Surroundings => Whole.Widened(TimeSpan.FromSeconds(35));

    public void Check()
    {
        if (Peak <= Start || Peak - Start > Longest)
        {
            throw new BadInputException(
                $"The peak ({Show.Time(Peak)}) must come after the start ({Show.Time(Start)}), by at most {Show.Duration(Longest)}.");
        }
    }
}
