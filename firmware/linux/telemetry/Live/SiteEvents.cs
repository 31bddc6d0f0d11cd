using FcrController.Core.EliaTests;
using FcrController.Journal.Events;
using FcrController.Site.Messages;
using Microsoft.Extensions.Logging;
using static FcrController.Journal.Events.EventLog;

namespace FcrController.Telemetry.Live;

/// <summary>What the controller reports, as events.</summary>
internal static class SiteEvents
{
    public static void BlockOrdered(this EventLog events, long startUtcMs, int powerW) => events.Tell(
        EventKind.BlockOrdered,
        LogLevel.Information,
        $"Block to trade: {(powerW > 0 ? "buy" : "sell")} {Mw(Math.Abs(powerW))} MW for the quarter-hour from {Local(startUtcMs)}.",
        (buffer, nowMs) => EventMessage.WriteBlockOrdered(buffer, nowMs, startUtcMs, powerW));

    public static void BlockUndelivered(this EventLog events, long startUtcMs, int powerW, long missingJ) => events.Tell(
        EventKind.BlockUndelivered,
        LogLevel.Warning,
        $"The block of {Mw(powerW)} MW from {Local(startUtcMs)} fell {Mw(Math.Abs(Scaled.WattHours(missingJ)))} MWh short.",
        (buffer, nowMs) => EventMessage.WriteBlockUndelivered(buffer, nowMs, startUtcMs, powerW, missingJ));

    public static void TestEnded(this EventLog events, TestRequest test, TestEnding ending) => events.Tell(
        EventKind.TestEnded,
        LogLevel.Information,
        $"The {Names.Of(test.Kind)} test of {Local(test.StartUtcMs)} ended: {Names.Of(ending)}.",
        (buffer, nowMs) => EventMessage.WriteTestEnded(buffer, nowMs, test, ending));
}
