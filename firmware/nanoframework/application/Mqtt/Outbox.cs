using FcrController.Board.Storage;
using FcrController.Core.EliaTests;
using FcrController.Site;
using FcrController.Site.Alarms;
using FcrController.Site.Commands;
using FcrController.Site.Messages;
using FcrController.Site.Ports;

namespace FcrController.Board.Mqtt;

internal delegate void MessageWriter(MessageBuffer buffer);

/// <summary>A message that waits for the broker. It becomes JSON only when it is sent, off the control thread.</summary>
internal sealed class PendingMessage(string subtopic, MessageWriter write)
{
    public string Subtopic { get; } = subtopic;

    public MessageWriter Write { get; } = write;
}

/// <summary>What the broker has yet to hear. Each kind has its own room, so that nothing else can push out a block order.</summary>
internal sealed class Outbox(IClock clock, BoardStateStore store, int mostRecords) : ISiteListener
{
    private const int MostEvents = 128;

    private readonly BoundedQueue trades = new(MostEvents);
    private readonly BoundedQueue acknowledgements = new(MostEvents);
    private readonly BoundedQueue events = new(MostEvents);
    private readonly BoundedQueue liveRecord = new(1);
    private readonly BoundedQueue records = new(mostRecords);
    private int savesBeforeTrade;

    public StandingAlarms Alarms { get; } = new();

    public SiteRecord LatestRecord { get; private set; }

    public bool IsEmpty => liveRecord.Count + trades.Count + acknowledgements.Count + events.Count + records.Count == 0;

    public int Dropped => trades.Dropped + acknowledgements.Dropped + events.Dropped + records.Dropped;

    /// <summary>The most urgent message. It stays until it is <see cref="Delivered"/>.</summary>
    public PendingMessage? Next =>
        (PendingMessage?)(liveRecord.Peek() ?? NextTrade ?? acknowledgements.Peek() ?? events.Peek() ?? records.Peek());

    /// <summary>An order goes out only once the flash has it, so that no power cut makes the site forget a block that was traded.</summary>
    private object? NextTrade =>
        trades.Count > 0 && (store.ControllerSavesWritten > savesBeforeTrade || store.Failure != null) ? trades.Peek() : null;

    public void Delivered(PendingMessage message)
    {
        liveRecord.Remove(message);
        trades.Remove(message);
        acknowledgements.Remove(message);
        events.Remove(message);
        records.Remove(message);
    }

    public void Recorded(ref SiteRecord record)
    {
        // Real-time data must not wait behind a backlog, so only a record that has missed its turn joins that.
        if (liveRecord.Peek() is { } missed)
        {
            records.Add(missed);
        }

        var copy = record;
        LatestRecord = copy;
        liveRecord.Add(new PendingMessage("record", buffer => RecordMessage.WriteJson(buffer, ref copy)));
    }

    public void AlarmChanged(Alarm alarm)
    {
        Alarms.Follow(alarm, clock.UtcMs);
        Report(alarm.Name, alarm.Subject, alarm.Active, alarm.Detail, alarm.Advice);
    }

    /// <summary>For something that is over by the time it is told: its alarm is raised and cleared at once.</summary>
    public void ReportOnce(string name, string subject, string detail, string advice)
    {
        Report(name, subject, active: true, detail, advice);
        Report(name, subject, active: false, detail, advice);
    }

    public void BlockOrdered(long startUtcMs, int powerW)
    {
        var utcMs = clock.UtcMs;
        savesBeforeTrade = store.ControllerSaves;
        trades.Add(new PendingMessage("block", buffer => EventMessage.WriteBlockOrdered(buffer, utcMs, startUtcMs, powerW)));
    }

    public void BlockUndelivered(long startUtcMs, int powerW, long missingJ)
    {
        var utcMs = clock.UtcMs;
        trades.Add(new PendingMessage("block", buffer => EventMessage.WriteBlockUndelivered(buffer, utcMs, startUtcMs, powerW, missingJ)));
    }

    public void TestEnded(TestRequest test, TestEnding ending)
    {
        var utcMs = clock.UtcMs;
        events.Add(new PendingMessage("test", buffer => EventMessage.WriteTestEnded(buffer, utcMs, test, ending)));
    }

    public void Acknowledge(string? id, CommandResult result)
    {
        var utcMs = clock.UtcMs;
        acknowledgements.Add(new PendingMessage("ack", buffer => EventMessage.WriteAcknowledgement(buffer, utcMs, id, result)));
    }

    private void Report(string name, string subject, bool active, string detail, string advice)
    {
        var utcMs = clock.UtcMs;
        events.Add(new PendingMessage("alarm", buffer => EventMessage.WriteAlarm(buffer, utcMs, name, subject, active, detail, advice)));
    }
}
