namespace FcrController.Site.Evidence;

/// <summary>
/// Decides whether a fault stands, by the share of time that it is present, so that one that comes and goes counts too.
/// It stands once it has been present for a while in all, and is over once it has been absent without a break.
/// </summary>
/// <param name="forgiveness">This much time without the fault cancels one unit of time with it. 9 catches a share above a tenth.</param>
internal sealed class FaultShare(int raiseAfterMs, int clearAfterMs, int forgiveness = 9)
{
    /// <summary>A fault that returns this often, each time within the memory, has to stay away longer before it is over.</summary>
    private const int EpisodesUntilRecurring = 3;
    private const int MemoryMs = 5 * 60_000;
    private const int RecurringClearAfterMs = 30_000;

    private int presentMs;
    private int absentMs;
    private int episodes;
    private bool wasPresent;

    public bool Stands;

    /// <summary>Nothing is remembered, so a caller may leave out the calls that report no fault.</summary>
    public bool IsClean => presentMs == 0 && episodes == 0 && !wasPresent;

    /// <summary>Returns <see cref="Stands"/>. Time in which nothing can be told is simply not reported.</summary>
    /// <param name="elapsedMs">Since the previous look.</param>
    public bool Follow(bool present, int elapsedMs)
    {
        if (!present && IsClean)
        {
            return false;
        }

        if (Stands)
        {
            FollowStanding(present, elapsedMs);
        }
        else
        {
            FollowPending(present, elapsedMs);
        }

        wasPresent = present;
        return Stands;
    }

    public void Forget()
    {
        presentMs = absentMs = episodes = 0;
        Stands = wasPresent = false;
    }

    private void FollowStanding(bool present, int elapsedMs)
    {
        absentMs = present || wasPresent ? 0 : absentMs + elapsedMs;
        var neededMs = episodes >= EpisodesUntilRecurring && clearAfterMs < RecurringClearAfterMs ? RecurringClearAfterMs : clearAfterMs;
        if (!present && absentMs >= neededMs)
        {
            Stands = false;
            presentMs = absentMs = 0;
        }
    }

    private void FollowPending(bool present, int elapsedMs)
    {
        presentMs += wasPresent ? elapsedMs : -((elapsedMs + forgiveness - 1) / forgiveness);
        if (presentMs < 0)
        {
            presentMs = 0;
        }

        absentMs += elapsedMs;
        if (present && presentMs >= raiseAfterMs)
        {
            Stands = true;
            absentMs = 0;
            episodes++;
        }
        else if (absentMs >= MemoryMs)
        {
            absentMs = episodes = 0;
        }
    }
}
