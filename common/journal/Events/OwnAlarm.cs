namespace FcrController.Journal.Events;

/// <summary>Something that can go wrong beside the control loop, which goes on regardless.</summary>
internal sealed record OwnAlarm(string Name, string Subject, string Advice)
{
    /// <summary>How long an alarm stands for something that happened only once.</summary>
    public static readonly TimeSpan Notice = TimeSpan.FromMinutes(10);

    public static readonly OwnAlarm JournalFailed = new(
        "journal_failed", "journal", "The journal cannot be written; an hour of records can wait in memory. Free or replace the storage.");

    public static readonly OwnAlarm JournalStalled = new(
        "journal_stalled", "journal", "The disk does not answer; an hour of records can wait in memory. Check the storage.");

    public static readonly OwnAlarm JournalSetAside = new(
        "journal_set_aside", "journal", "The journal was damaged or lost, so a new one was started. Keep the old file; check the storage.");

    public static readonly OwnAlarm RecordsDropped = new(
        "records_dropped", "journal", "A queue was full, so records or events are missing from the journal. Check the storage.");

    public static readonly OwnAlarm BrokerUnreachable = new(
        "mqtt_disconnected", "mqtt", "The broker takes no messages; records wait in the journal. Check network, broker and credentials.");

    public static readonly OwnAlarm BrokerRefuses = new(
        "mqtt_refused", "mqtt", "The broker refuses one of the topics. Check its access rules.");

    public static readonly OwnAlarm WebPort = new(
        "web_port_unavailable", "web", "The API and the live page cannot listen. Free the port, or change listen in [web].");

    public static readonly OwnAlarm ModbusPort = new(
        "modbus_port_unavailable", "modbus server", "The RTU cannot connect. Free the port, or change listen in [modbus_server].");

    public static readonly OwnAlarm PartFailed = new(
        "telemetry_failed", "site", "This part of the program has stopped on a fault of its own. Restart it, and report the fault.");
}
