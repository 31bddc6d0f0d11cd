using FcrController.Core;
using FcrController.Journal.Events;
using FcrController.Journal.Outages;
using FcrController.Site.Commands;
using FcrController.Site.Messages;
using FcrController.SiteFile;
using FcrController.Telemetry.Live;
using FcrController.Telemetry.Past;
using Microsoft.Extensions.Logging;

namespace FcrController.Telemetry.Outages;

/// <summary>Notices that the site cannot deliver its volume, drafts the notice of Annex 10.C and times the 4 h of Art. II.10.13.</summary>
internal sealed class ForcedOutage(SiteDescription site, EventLog events)
{
    /// <summary>An outage this soon after the last is the same fault, come back.</summary>
    private const int RecurrenceSteps = 10 * 60_000 / Contract.TimeStepMs;

    /// <summary>A limit that drifts must not make an event of every record.</summary>
    private const int RetellAfterSteps = 60_000 / Contract.TimeStepMs;

    private readonly Lock changing = new();
    private readonly Shortfalls shortfalls = new();
    private volatile Outage? current;
    private long step;
    private long endedStep = -RecurrenceSteps;
    private (long Step, int RemainingW) told;

    public Outage? Current => current;

    public bool Active => current is not null;

    /// <summary>Once for each Time Step.</summary>
    public void Follow(long utcMs, Delivery delivery, IReadOnlyList<AlarmState> alarms)
    {
        lock (changing)
        {
            // Emptying the schedule, as the provider must, does not end the outage: repairing the site does.
            var owedW = delivery.OwedW > 0 ? delivery.OwedW : current?.VolumeW ?? 0;
            var isShort = delivery.AvailableW < owedW;
            step++;
            shortfalls.Add(utcMs, delivery.AvailableW, isShort);
            if (current is null)
            {
                BeginIfConfirmed(owedW, alarms);
            }
            else if (isShort)
            {
                Update(current, alarms);
            }
            else if (shortfalls.SoundSteps >= (current.Recurs ? Shortfalls.WindowSteps : Shortfalls.ConfirmingSteps))
            {
                End();
            }
        }
    }

    /// <summary>The provider says when the notice was sent. Without a time it is now, unless a time was given before.</summary>
    public CommandResult Notify(long? utcMs)
    {
        lock (changing)
        {
            if (current is null)
            {
                return CommandResult.Conflict("There is no forced outage.");
            }

            if (utcMs > events.NowUtcMs + 60_000 || utcMs < current.SinceUtcMs - OutageNotice.GraceMs)
            {
                return CommandResult.Invalid("The time must lie between 4 h before the outage began and now.");
            }

            current = current with { NotifiedUtcMs = utcMs ?? current.NotifiedUtcMs ?? events.NowUtcMs };
            var message = $"Elia was notified; the 4 hours end at {EventLog.Local(current.DeadlineUtcMs)}.";
            Tell(current, message);
            return CommandResult.Accepted(message);
        }
    }

    /// <summary>Takes up the last event of an earlier run, so that a restart does not restart the 4 hours.</summary>
    public void Restore(byte[] lastEvent)
    {
        lock (changing)
        {
            if (Outage.Read(new EventJson(lastEvent)) is { } earlier)
            {
                current = earlier;
                told = (step, earlier.RemainingW);
                shortfalls.Clear();
            }
        }
    }

    /// <summary>For a new journal file, from which the next start must be able to restore it.</summary>
    public void TellAgain()
    {
        lock (changing)
        {
            if (current is not null)
            {
                Tell(current, "The forced outage goes on.");
            }
        }
    }

    public JsonWriter Write(JsonWriter json) => current is not { } outage
        ? json.Null("forced_outage")
        : outage.WriteMembers(json.Open("forced_outage"))
            .Time("deadline", outage.DeadlineUtcMs)
            .Number("seconds_left", outage.NotifiedUtcMs is null ? Unknown.Wide : (outage.DeadlineUtcMs - events.NowUtcMs) / 1000)
            .Text("to", site.Telemetry.Provider.EliaContact)
            .Text("subject", OutageNotice.Subject)
            .Text("notice", outage.Notice(site))
            .Close();

    private void BeginIfConfirmed(int owedW, IReadOnlyList<AlarmState> alarms)
    {
        if (shortfalls.AreConfirmed)
        {
            var recurs = shortfalls.AreScattered || step - endedStep < RecurrenceSteps;
            current = new Outage(shortfalls.SinceUtcMs, owedW, shortfalls.RemainingW, AlarmRanks.CauseAmong(alarms), recurs);
            Tell(current, "Forced outage: notify Elia now. fcrd outage shows the notice.");
        }
    }

    private void Update(Outage outage, IReadOnlyList<AlarmState> alarms)
    {
        current = outage with
        {
            RemainingW = shortfalls.RemainingW,
            Cause = AlarmRanks.CauseAmong(alarms) ?? outage.Cause,
            Recurs = outage.Recurs || shortfalls.AreScattered,
        };
        if (current.RemainingW != told.RemainingW && step - told.Step >= RetellAfterSteps)
        {
            Tell(current, $"Forced outage: the site can now deliver {EventLog.Mw(current.RemainingW)} MW.");
        }
    }

    private void End()
    {
        (current, endedStep) = (null, step);
        events.Add(EventKind.ForcedOutage, LogLevel.Warning, "The forced outage is over.", json =>
            Write(json).Time("until", shortfalls.SoundSinceUtcMs));
        shortfalls.Clear();
    }

    private void Tell(Outage outage, string line)
    {
        told = (step, outage.RemainingW);
        events.Add(EventKind.ForcedOutage, LogLevel.Warning, line, json => Write(json));
    }
}
