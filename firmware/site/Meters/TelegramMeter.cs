using FcrController.Core;
using FcrController.Site.Ports;
using FcrController.Site.Settings;

namespace FcrController.Site.Meters;

/// <summary>A meter that sends lines of text unasked.</summary>
internal sealed class TelegramMeter(MeterSettings settings, IByteLink link) : FrequencyMeter(settings)
{
    private const int FrozenWithoutClockMs = 60_000;
    private const int FrozenWithClockMs = 15 * 60_000;

    /// <summary>Enough to catch up with a backlog in one turn, so that only its newest sample reaches the inverter.</summary>
    private const int MostReadsPerTurn = 64;

    /// <summary>How often to ask whether a link that brings nothing is still open.</summary>
    private const int LookMs = 200;

    private readonly ReopeningLink reopening = new(link);
    private readonly TelegramReader reader = new(settings.Protocol);
    private readonly byte[] chunk = new byte[128];
    private readonly TelegramClock clock = new(settings.StaleAfterMs);
    private Telegram telegram;
    private long heardMs;
    private long nextLookMs;
    private bool wasOpen;

    public override string Problem => wasOpen || reopening.Failure.Length == 0 ? base.Problem : reopening.Failure;

    public override void Poll(long nowMs)
    {
        var count = wasOpen ? link.Read(chunk, 0, chunk.Length) : 0;
        if (count == 0 && nowMs < nextLookMs)
        {
            return;
        }

        for (var reads = 1; count > 0; reads++)
        {
            for (var at = reader.AddUntilLineEnd(chunk, 0, count); at < count; at = reader.AddUntilLineEnd(chunk, at + 1, count))
            {
                Take(reader.Add(chunk[at], ref telegram), nowMs);
            }

            count = count == chunk.Length && reads < MostReadsPerTurn ? link.Read(chunk, 0, chunk.Length) : 0;
        }

        var open = reopening.KeepOpen(nowMs);
        if (!open || !wasOpen)
        {
            heardMs = nowMs;
        }

        wasOpen = open;
        nextLookMs = open ? nowMs + LookMs : 0;

        // A pulled USB adapter or a dead TCP peer raises nothing: only the age of the last telegram tells.
        // Late telegrams do not count, so a backlog is dropped with the link.
        if (open && nowMs - heardMs > Settings.StaleAfterMs)
        {
            link.Close();
            wasOpen = false;
            nextLookMs = 0;
        }
    }

    private void Take(TelegramState state, long nowMs)
    {
        if (state == TelegramState.Valid)
        {
            TakeValid(nowMs);
        }
        else if (state != TelegramState.Partial)
        {
            Rejection = state == TelegramState.Inconsistent
                ? "its F and FD disagree"
                : "its lines are no telegrams: check protocol, baud and framing";
        }
    }

    private void TakeValid(long nowMs)
    {
        var hasClock = telegram.ClockSeconds != Unknown.Value;
        var timeliness = hasClock ? clock.Weigh(telegram.ClockSeconds, nowMs) : Timeliness.Fresh;
        if (timeliness != Timeliness.Late)
        {
            heardMs = nowMs;
        }

        if (timeliness != Timeliness.Fresh)
        {
            Rejection = timeliness == Timeliness.Stopped ? "its clock has stopped"
                : timeliness == Timeliness.Late ? "its telegrams arrive late, or its clock was set back"
                : "its telegrams do not arrive in step with its clock";
            return;
        }

        // Among standard telegrams, a short one is what is left of one that lost its middle.
        if (!hasClock && clock.WasSeenLately(nowMs))
        {
            return;
        }

        // At exactly 50 Hz, as from a signal generator, the time deviation rightly stands still.
        var frozenAfterMs = telegram.DeviationMhz == 0 ? 0 : hasClock ? FrozenWithClockMs : FrozenWithoutClockMs;
        Offer(telegram.DeviationMhz, (telegram.TimeDeviationMs * 1e6) + telegram.DeviationMhz, frozenAfterMs, nowMs);
    }
}
