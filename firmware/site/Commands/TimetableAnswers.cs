using FcrController.Core;
using FcrController.Core.Schedules;
using FcrController.Site.Messages;

namespace FcrController.Site.Commands;

/// <summary>The sentences that tell the sender of a schedule or of blocks what it did.</summary>
internal static class TimetableAnswers
{
    public static string Time(long utcMs)
    {
        var text = new MessageBuffer();
        text.PutTime(utcMs);
        return text.ToString();
    }

    public static CommandResult ScheduleAccepted(Timetable before, Timetable after, long nowUtcMs)
    {
        var change = new TimetableChange(before, after, nowUtcMs);
        var result = WithCover(WhatChanged(change), after, nowUtcMs);
        var drops = change.Quarters > 0 && change.FirstUtcMs <= nowUtcMs && change.FirstAfterW < change.FirstBeforeW;
        return drops ? result.Adding("WARNING: the volume in force drops" + FromTo(change) + ".") : result;
    }

    public static CommandResult WhatChanged(TimetableChange change) => CommandResult.Accepted(change.Quarters == 0
        ? "Nothing changes from now on."
        : "It changes " + change.Quarters.ToString() + (change.Quarters == 1 ? " quarter-hour" : " quarter-hours") + ", first at "
            + Time(change.FirstUtcMs) + FromTo(change) + ".");

    /// <summary>The answer, with how far the schedule that now stands reaches.</summary>
    public static CommandResult WithCover(CommandResult result, Timetable schedule, long nowUtcMs)
    {
        var untilUtcMs = ScheduleCover.UntilUtcMs(schedule, nowUtcMs);
        var cover = untilUtcMs == Unknown.Wide ? "The site is not covered now" : "The site is covered until " + Time(untilUtcMs);
        var next = ScheduleCover.FirstEndingAfter(schedule, Whole.Max(untilUtcMs, nowUtcMs));
        var last = schedule.Count - 1;
        var later = next > last
            ? "."
            : "; later periods lie between " + Time(schedule.StartUtcMs(next)) + " and " + Time(schedule.EndUtcMs(last)) + ".";
        return new CommandResult(result.Status, result.Message, untilUtcMs).Adding(cover + later);
    }

    private static string FromTo(TimetableChange change) =>
        " from " + Megawatts(change.FirstBeforeW) + " to " + Megawatts(change.FirstAfterW);

    private static string Megawatts(int powerW)
    {
        var text = new MessageBuffer();
        text.PutNumber(powerW, Scaled.Millionths);
        return text.ToString() + " MW";
    }
}
