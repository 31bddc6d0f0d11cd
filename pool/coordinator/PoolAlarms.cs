using FcrController.Journal.Events;
using FcrController.Pool.Sites;

namespace FcrController.Pool;

/// <summary>The pool's own alarms. Users script against the names.</summary>
internal static class PoolAlarms
{
    public static readonly OwnAlarm SystemSplit = new(
        "system_split", "pool", "The sites do not measure one frequency: the grid has split, or a meter is wrong. Each follows its own.");

    public static readonly OwnAlarm Uncovered = new(
        "obligation_uncovered", "pool", "The sites cannot hold a present or coming obligation. Restore a site, or transfer it.");

    public static readonly OwnAlarm ForcedOutage = new(
        "forced_outage", "pool", "The sites cannot cover the obligation. Notify Elia and update the bid (Art. II.10.8).");

    public static readonly OwnAlarm TradeDue = new(
        "trade_due", "trades", "A quarter-hour has lots that are not marked as traded, and its gate is near or has closed.");

    public static readonly OwnAlarm TestIncomplete = new(
        "test_incomplete", "test", "A site has not accepted its part of the test, or has dropped out.");

    public static readonly OwnAlarm TestNotAborted = new(
        "test_not_aborted", "test", "A site has not confirmed the abort of a test, and may still run it. Abort it at the site.");

    public static readonly OwnAlarm StateNotSaved = new(
        "state_not_saved", "storage", "The obligation, trades and outages cannot be saved for a restart. Check the storage.");

    /// <summary>Null for a standing that needs no action from the pool's operator.</summary>
    public static OwnAlarm? Of(Standing standing, string site) => standing switch
    {
        Standing.Silent => new("site_silent", site, "No records come from this site. It may still be delivering. Check it and its link."),
        Standing.Unavailable or Standing.ClockUntrusted => new("site_unavailable", site, "This site cannot deliver. See its own alarms."),
        Standing.Unresponsive => new("site_unresponsive", site,
            "This site does not take or follow its schedule. Check volume = \"schedule\", commands = true, fcr_mw and the broker's rules."),
        Standing.MeterNotAllowed => new("shared_meter_not_allowed", site,
            "This site follows a meter that its frequency_from in the pool file does not name, so it gets no volume."),
        _ => null,
    };
}
