using FcrController.Core.EliaTests;
using FcrController.Site.Messages;

namespace FcrController.Pool.EliaTests;

/// <summary>The mirror of a test request (design note 4.1), with each site's part in it.</summary>
internal static class TestMessage
{
    public static string StateOf(GroupTest test) => Words.Of(test.Parts switch
    {
        var parts when parts.Any(part => part.State == TestState.Aborting) => TestState.Aborting,
        var parts when parts.Any(part => part.State == TestState.Sending) => TestState.Sending,
        _ when test.IsLive => TestState.Accepted,
        var parts => parts.Select(part => part.State).DefaultIfEmpty(TestState.Aborted).Max(),
    });

    public static JsonWriter WriteMembers(JsonWriter json, GroupTest test)
    {
        var acceptedW = test.Parts.Where(part => part.State is TestState.Accepted or TestState.Completed).Sum(part => part.VolumeW);
        EventMessage.WriteTestMembers(json, test.Request)
            .Time("end", test.EndUtcMs)
            .Text("state", StateOf(test))
            .Megawatts("accepted_mw", acceptedW)
            .OpenList("sites");
        foreach (var part in test.Parts)
        {
            json.Open().Text("name", part.Site).Megawatts("mw", part.VolumeW).Text("state", Words.Of(part.State))
                .Text("message", part.Message).Close();
        }

        return json.CloseList();
    }

    /// <summary>The command that scores the group's trace.</summary>
    public static string JudgeCommand(TestRequest test, string trace)
    {
        var command = $"fcrsim judge {Names.Of(test.Kind)} {trace} --start {Words.Utc(test.StartUtcMs)} --mw {Words.Mw(test.VolumeW)}";
        return test.Kind switch
        {
            TestKind.Prequalification => $"{command} --rest {test.RestMs / 1_000}",
            TestKind.Capacity => $"{command} --signal {Words.Utc(test.SignalUtcMs)}",
            _ => $"{command} --signal {Words.Utc(test.SignalUtcMs)} --direction {(test.Upward ? "up" : "down")}",
        };
    }
}
