namespace FcrController.Journal.Events;

/// <summary>The <c>event</c> member of each event, and its kind in the journal.</summary>
internal static class EventKind
{
    public const string Started = "started";
    public const string Stopped = "stopped";
    public const string Gap = "gap";
    public const string InForce = "in_force";
    public const string Alarm = "alarm";
    public const string Mode = "mode";
    public const string AlertState = "alert_state";
    public const string BlockOrdered = "block_ordered";
    public const string BlockBegun = "block_begun";
    public const string BlockUndelivered = "block_undelivered";
    public const string TestEnded = "test_ended";
    public const string TestJudged = "test_judged";
    public const string Command = "command";
    public const string ForcedOutage = "forced_outage";
}
