using FcrController.Core;
using FcrController.Core.EliaTests;
using FcrController.Core.Schedules;
using FcrController.Site.Messages;

namespace FcrController.Telemetry.Live;

/// <summary>The orders that stand, as the status, the broker and the journal give them.</summary>
internal static class OrderMessages
{
    /// <summary>When its profile is over. A prequalification then goes on for 4 h on the real frequency.</summary>
    public static long EndUtcMs(this TestRequest test) => test.StartUtcMs + TestProfile.DurationMs(test);

    /// <summary>The mirror of the request that the site has accepted (design note 4.1).</summary>
    public static JsonWriter WriteTest(JsonWriter json, TestRequest? test) =>
        test is null ? json.Null("test") : EventMessage.WriteTestMembers(json.Open("test"), test).Time("end", test.EndUtcMs()).Close();

    /// <summary>The first blocks that end after a time.</summary>
    public static JsonWriter WriteBlocks(JsonWriter json, string? name, Timetable blocks, long afterUtcMs, int most)
    {
        json.OpenList(name);
        foreach (var (startUtcMs, endUtcMs, powerW) in blocks.Periods().Where(block => block.EndUtcMs > afterUtcMs).Take(most))
        {
            json.Open().Time("start", startUtcMs).Time("end", endUtcMs).Megawatts("mw", powerW)
                .Text("side", powerW == 0 ? null : powerW > 0 ? "buy" : "sell").Close();
        }

        return json.CloseList();
    }

    public static string VolumeName(ControllerSettings settings) => settings.FollowsSchedule ? "schedule" : "always";

    public static string StrategyName(ControllerSettings settings) => settings.Strategy.ToString().ToLowerInvariant();
}
