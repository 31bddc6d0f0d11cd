using FcrController.Core.EliaTests;
using FcrController.Journal.Events;
using FcrController.Journal.Reading;
using FcrController.Site.Messages;
using FcrController.Telemetry.Live;

namespace FcrController.Telemetry.Past;

/// <summary>Tests that have ended, each with the judge's verdict if one was handed in, and otherwise with the site's own check.</summary>
internal static class PastTests
{
    /// <summary>Each check reads up to an hour of records.</summary>
    public const int Most = 100;

    public static JsonWriter Write(JsonWriter json, string? name, List<Spell> tests, JournalReader journal)
    {
        var judged = journal.NewestEvents(EventKind.TestJudged, long.MinValue, long.MaxValue, 2 * Most)
            .Select(entry => new EventJson(entry.Json)).ToLookup(verdict => verdict.UtcMs("start"));
        json.OpenList(name);
        foreach (var ended in tests.Take(Most).Select(spell => spell.Event))
        {
            var test = Read(ended);
            var verdict = judged[test.StartUtcMs].Select(Judged).FirstOrDefault()
                ?? (ended.UtcMs("time_utc") < test.EndUtcMs() && ended.Words("ending") != Names.Of(TestEnding.Completed)
                    ? new Verdict("unknown", "The test ended before its profile was over.")
                    : TestCheck.Of(test, journal));
            EventMessage.WriteTestMembers(json.Open(), test).Time("end", test.EndUtcMs()).Text("ending", ended.Words("ending"))
                .Open("verdict").Text("result", verdict.Result).Text("summary", verdict.Summary).Close().Close();
        }

        return json.CloseList();
    }

    private static Verdict Judged(EventJson verdict) =>
        new(verdict.IsTrue("passed") ? "passed" : "failed", verdict.Words("summary") ?? "");

    private static TestRequest Read(EventJson ended) => new()
    {
        Kind = Enum.GetValues<TestKind>().First(kind => Names.Of(kind) == ended.Words("kind")),
        SignalUtcMs = ended.UtcMs("signal") ?? 0,
        StartUtcMs = ended.UtcMs("start") ?? 0,
        VolumeW = ended.Watts("mw"),
        Upward = ended.Words("direction") != "down",
        RestMs = (int)(ended.Amount("rest_seconds") * 1000),
    };
}
