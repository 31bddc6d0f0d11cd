using FcrController.Board.Settings;
using FcrController.Site.Messages;
using FcrController.Site.Ports;

namespace FcrController.Board.Mqtt;

/// <summary>Keeps the broker connected and takes the outbox to it, on a thread that may wait.</summary>
internal sealed class Uplink(BrokerSettings settings, IBroker broker, IClock clock, Outbox outbox, CommandHandler commands)
{
    private const int RetryMs = 2_000;
    private const int IdleMs = 200;
    private const string LossAlarm = "records_dropped";
    private const string LossAdvice = "The broker was out of reach for longer than the board can keep its messages. Check the network.";

    private readonly MessageBuffer buffer = new() { Keys = new KeyMemory() };
    private bool greeted;
    private int toldAlarmRevision;
    private int reportedDropped;

    /// <summary>Does one thing, and returns how long to rest before the next.</summary>
    public int Turn()
    {
        if (!greeted || !broker.Connected)
        {
            greeted = Greet();
            return greeted ? 0 : RetryMs;
        }

        if (toldAlarmRevision != outbox.Alarms.Revision && !PublishStatus())
        {
            return RetryMs;
        }

        var message = outbox.Next;
        if (message == null)
        {
            ReportLoss();
            return IdleMs;
        }

        message.Write(buffer.Clear());
        if (!PublishBuffer(message.Subtopic, retain: false))
        {
            return RetryMs;
        }

        outbox.Delivered(message);
        return 0;
    }

    private bool Greet() => broker.Connect(settings.Topic + "/status", "{\"online\":false}")
        && (!settings.TakesCommands || broker.Subscribe(settings.Topic + "/command", commands))
        && PublishStatus();

    private bool PublishStatus()
    {
        toldAlarmRevision = outbox.Alarms.Revision;
        var json = new JsonWriter(buffer.Clear()).Open().Flag("online", true).Time("time_utc", clock.UtcMs).Text("site", settings.SiteName);
        outbox.Alarms.Write(json).Close();
        return PublishBuffer("status", retain: true);
    }

    private bool PublishBuffer(string subtopic, bool retain) =>
        broker.Publish(settings.Topic + "/" + subtopic, Bytes.Copy(buffer.Bytes, buffer.Length), retain);

    private void ReportLoss()
    {
        var lost = outbox.Dropped - reportedDropped;
        if (lost > 0)
        {
            reportedDropped += lost;
            outbox.ReportOnce(LossAlarm, "mqtt", lost.ToString() + " messages", LossAdvice);
        }
    }
}
