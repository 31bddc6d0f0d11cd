using FcrController.Core;
using FcrController.Core.EliaTests;
using FcrController.Core.Schedules;
using static FcrController.Site.Commands.CommandResult;

namespace FcrController.Site.Commands;

/// <summary>Checks each command against the site and applies it whole or not at all.</summary>
internal sealed class CommandDesk(ControllerSettings settings, Controller controller, Instructions instructions)
{
    public const int LongestOutsideSetpointMs = Contract.QuarterHourMs;

    private const string NotDuringPrequalification = "a site that is being prequalified may not be in a bid (Art. II.7.8).";

    private int outsideW;
    private long outsideUntilMs;

    public int OutsideW(long nowMs) => nowMs < outsideUntilMs ? outsideW : 0;

    /// <param name="utcMs">Unknown while the clock is not trusted.</param>
    public CommandResult Apply(SiteCommand command, long nowMs, long utcMs) => command.Kind switch
    {
        CommandKind.Schedule when command.Periods != null => UseSchedule(command.Periods, utcMs),
        CommandKind.Blocks when command.Periods != null => UseBlocks(command.Periods, utcMs),
        CommandKind.StartTest when command.Test != null => StartTest(command.Test),
        CommandKind.AbortTest => controller.CurrentTest == null ? Conflict("No test is coming or running.") : AbortTest(),
        CommandKind.TakeOutOfService or CommandKind.ReturnToService => SetInService(command.Kind == CommandKind.ReturnToService),
        CommandKind.OutsideSetpoint => SetOutside(command.PowerW, command.ValidForMs, nowMs),
        _ => Invalid("The command lacks its content."),
    };

    /// <summary>Null if every power is in range. Periods are counted in order of time.</summary>
    private static CommandResult? RefuseBeyond(Timetable table, int lowestW, int highestW, string range)
    {
        for (var period = 0; period < table.Count; period++)
        {
            var powerW = table.PowerW(period);
            if (powerW < lowestW || powerW > highestW)
            {
                return Invalid("Period " + (period + 1).ToString() + ", counted in order of time: mw must be " + range + ".");
            }
        }

        return null;
    }

    /// <summary>Yesterday's file, sent by mistake, must not wipe out today's volume.</summary>
    private static CommandResult? RefusePast(Timetable schedule, long utcMs)
    {
        var endUtcMs = schedule.Count == 0 ? long.MaxValue : schedule.EndUtcMs(schedule.Count - 1);
        return utcMs != Unknown.Wide && endUtcMs <= utcMs
            ? Invalid("The whole schedule is in the past: it ended at " + TimetableAnswers.Time(endUtcMs) + ".")
            : null;
    }

    private static CommandResult Explain(TestRefusal refusal, TestRequest test) => refusal switch
    {
        TestRefusal.AnotherTest => Conflict("Another test is coming or running: abort that first."),
        TestRefusal.UntrustedClock => Conflict("The site's clock is not trusted, so it cannot tell when to start."),
        TestRefusal.AlertState => Conflict("The grid is in Alert State."),
        TestRefusal.VolumeOutOfRange => Invalid("mw must be above 0 and at most the site's fcr_mw."),
        TestRefusal.RestOutOfRange => Invalid("The rest must be from 0 to 7200 s."),
        TestRefusal.StartPassed => Invalid("The start has passed."),
        TestRefusal.StartTooFarAhead => Invalid("The start is more than 48 h ahead."),
        _ => Invalid(test.Kind == TestKind.Prequalification
            ? "The start must be at least 20 s ahead, for the baseline (Annex 7.C)."
            : "The start must be at least 2 min after the signal (Annex 12.B)."),
    };

    private CommandResult UseSchedule(Timetable schedule, long utcMs)
    {
        var before = instructions.Schedule;
        var refusal = RefuseBeyond(schedule, 0, settings.FcrW, "from 0 to the site's fcr_mw") ?? RefusePast(schedule, utcMs);
        if (refusal != null)
        {
            refusal = refusal.Adding("Nothing changed.");
            return settings.FollowsSchedule && utcMs != Unknown.Wide
                ? WordedLater(refusal.Status, () => TimetableAnswers.WithCover(refusal, before, utcMs))
                : refusal;
        }

        instructions.Schedule = schedule;
        controller.UseSchedule(schedule);
        if (!settings.FollowsSchedule)
        {
            return Accepted("It is kept but NOT FOLLOWED: this site has volume = \"always\".");
        }

        if (utcMs == Unknown.Wide)
        {
            return Accepted("It replaces the schedule. WARNING: no schedule is followed until the site's clock is trusted.");
        }

        var warning = !instructions.InService ? "WARNING: the site is out of service."
            : controller.CurrentTest is { } test && FirstClashUtcMs(test, utcMs) != Unknown.Wide
                ? "WARNING: it has a volume during the prequalification. Abort that: " + NotDuringPrequalification
            : "";
        return WordedLater(CommandStatus.Accepted, () => TimetableAnswers.ScheduleAccepted(before, schedule, utcMs).Adding(warning));
    }

    private CommandResult UseBlocks(Timetable blocks, long utcMs)
    {
        var refusal = RefuseBeyond(blocks, -settings.RatedW, settings.RatedW, "within the battery's power_mw");
        if (refusal != null)
        {
            return refusal;
        }

        if (settings.Strategy != EnergyStrategy.External)
        {
            return Conflict("Only a site with strategy = \"external\" takes blocks.");
        }

        var before = instructions.Blocks;
        instructions.Blocks = blocks;
        controller.UseBlocks(blocks);
        return utcMs == Unknown.Wide
            ? Accepted()
            : WordedLater(CommandStatus.Accepted, () => TimetableAnswers.WhatChanged(new TimetableChange(before, blocks, utcMs)));
    }

    private CommandResult StartTest(TestRequest test)
    {
        if (!instructions.InService)
        {
            return Conflict("The site is out of service.");
        }

        var clashUtcMs = FirstClashUtcMs(test, 0);
        if (clashUtcMs != Unknown.Wide)
        {
            return Conflict("A volume is scheduled at " + TimetableAnswers.Time(clashUtcMs)
                + ", during the test or its 4 h of follow-up, and " + NotDuringPrequalification);
        }

        var refusal = controller.RequestTest(test);
        if (refusal != TestRefusal.None)
        {
            return Explain(refusal, test);
        }

        return test.Kind == TestKind.Prequalification && !settings.FollowsSchedule
            ? Accepted("WARNING: the test stops this site's response. Make sure that none is sold: " + NotDuringPrequalification)
            : Accepted();
    }

    /// <summary>The first moment, from some time on, at which a prequalification and a scheduled volume would meet.</summary>
    private long FirstClashUtcMs(TestRequest test, long fromUtcMs)
    {
        if (test.Kind != TestKind.Prequalification || !settings.FollowsSchedule)
        {
            return Unknown.Wide;
        }

        var beginsUtcMs = Whole.Max(test.StartUtcMs - TestProfile.HoldMs(test), fromUtcMs);
        var endsUtcMs = test.StartUtcMs + TestProfile.DurationMs(test) + Contract.FollowUpMs;
        return ScheduleCover.FirstVolumeUtcMs(instructions.Schedule, beginsUtcMs, endsUtcMs);
    }

    private CommandResult AbortTest()
    {
        controller.AbortTest();
        return Accepted();
    }

    private CommandResult SetInService(bool inService)
    {
        instructions.InService = inService;
        return inService ? Accepted() : AbortTest();
    }

    private CommandResult SetOutside(int powerW, int validForMs, long nowMs)
    {
        if (powerW < -settings.RatedW || powerW > settings.RatedW)
        {
            return Invalid("mw must be within the battery's power_mw.");
        }

        if (validForMs is <= 0 or > LongestOutsideSetpointMs)
        {
            return Invalid("An outside setpoint is valid for more than 0 and at most 900 s.");
        }

        outsideW = powerW;
        outsideUntilMs = nowMs + validForMs;
        return Accepted();
    }
}
