using System.Globalization;
using System.Text;
using System.Text.Json;
using FcrController.CommandLine;
using FcrController.Core.EliaTests;
using FcrController.Site.Commands;
using FcrController.Site.Messages;
using NodaTime;

namespace FcrController.Telemetry.Tests.Messages;

public sealed class ReadingTests
{
    private const string Envelope = """
        {"body": [{"start": "2026-03-01T14:00", "end": "2026-03-01T15:00:00+01:00", "mw": 7.5e-1},
                  {"mw": 0.25, "start": "2026-03-01T14:00:00.000Z", "end": "2026-03-02"}],
         "id": "a\u002d1", "expires": "2026-03-01T13:05:00Z", "command": "schedule"}
        """;

    [Fact]
    public void Local_times_agree_with_Noda_Time_around_every_clock_change_and_between()
    {
        var random = new Random(1);
        var first = new LocalDateTime(1996, 1, 1, 0, 0);
        var changes = BrusselsTime.Zone.GetZoneIntervals(Instant.FromUtc(1996, 6, 1, 0, 0), Instant.FromUtc(2100, 1, 1, 0, 0));
        var times = changes.SelectMany(zone => Enumerable.Range(-6, 12).Select(step => zone.IsoLocalStart.PlusMinutes(15 * step)))
            .Concat(Enumerable.Range(0, 5000).Select(_ => first.PlusSeconds(random.NextInt64(31_000_000_000))));
        foreach (var local in times)
        {
            var problem = IsoTime.Read(local.ToString("uuuu-MM-dd'T'HH:mm:ss", CultureInfo.InvariantCulture), out var utcMs);
            var mapping = BrusselsTime.Zone.MapLocal(local);
            if (mapping.Count == 1)
            {
                Assert.Equal((null, mapping.Single().ToInstant().ToUnixTimeMilliseconds()), (problem, utcMs));
            }
            else
            {
                Assert.Contains(mapping.Count == 0 ? "skips" : "twice", problem);
            }
        }
    }

    [Theory]
    [InlineData("2026-03-29", "2026-03-30", 92)]
    [InlineData("2026-10-25", "2026-10-26", 100)]
    [InlineData("2026-10-25T02:00+02:00", "2026-10-25T02:00+0100", 4)]
    [InlineData("2028-02-28 23:00-05", "2028-02-29T05:00:00.0000000Z", 4)]
    public void A_period_has_the_real_number_of_quarter_hours(string start, string end, int quarters)
    {
        var table = Body("schedule", $$"""[{"start":"{{start}}","end":"{{end}}","mw":1}]""").Command!.Periods!;

        Assert.Equal(quarters * 900_000L, table.EndUtcMs(0) - table.StartUtcMs(0));
    }

    [Theory]
    [InlineData("0.30000000000000004", 300_000)]
    [InlineData("-1.25", -1_250_000)]
    [InlineData("12E-1", 1_200_000)]
    [InlineData("0.0000005", 1)]
    [InlineData("1e-999999999999", 0)]
    [InlineData("100000000000000000000000e-23", 1_000_000)]
    public void Megawatts_become_the_nearest_watt(string mw, int watts) =>
        Assert.Equal(watts, Body("setpoint", $$"""{"mw":{{mw}}}""").Command!.PowerW);

    [Fact]
    public void A_test_takes_its_signal_as_now()
    {
        const string Json = """{"kind":"energy","signal":null,"start":"2026-03-01T14:10","mw":1,"direction":"down"}""";

        var test = Body("test", "\uFEFF" + Json).Command!.Test!;

        Assert.Equal(
            (TestKind.Energy, Records.StartMs, Records.StartMs + 600_000, 1_000_000, false),
            (test.Kind, test.SignalUtcMs, test.StartUtcMs, test.VolumeW, test.Upward));
    }

    [Theory]
    [InlineData("schedule", "", "expected a list")]
    [InlineData("schedule", "[{'start':'2026-03-01','end':'2026-03-02'}]", "mw is missing")]
    [InlineData("schedule", "[{'start':'2026-03-01T00:05','end':'2026-03-02','mw':1}]", "period 1 must start and end on a quarter-hour")]
    [InlineData("schedule", "[{'start':'2026-03-02','end':'2026-03-02','mw':1}]", "must end after")]
    [InlineData("schedule", "[{'start':'2026-02-29','end':'2026-03-02','mw':1}]", "start: '2026-02-29' is not an ISO 8601 time")]
    [InlineData("blocks", "[{'start':'2026-03-01','end':'2026-03-03','mw':1},\n{'start':'2026-03-02','end':'2026-03-04','mw':1}]",
        "Line 2: period 2 overlaps")]
    [InlineData("schedule", "[{'start':'2026-03-01','end':'2026-03-02','mw':1,'site':'a'},{'site':'b'}]", "period 2 names another site")]
    [InlineData("schedule", "[{'start':'2026-03-01','end':'2026-03-01x','mw':1}]", "end: '2026-03-01x' is not")]
    [InlineData("schedule", "[] []", "more text")]
    [InlineData("setpoint", "{'mw':'1'}", "mw must be a number")]
    [InlineData("setpoint", "{'mw':4294.967297}", "too large")]
    [InlineData("setpoint", "{'mw':1e999}", "too large")]
    [InlineData("setpoint", "{'mw':1,'mw':2}", "twice")]
    [InlineData("setpoint", "{'kw':1}", "unknown key 'kw'; the keys are mw, valid_seconds")]
    [InlineData("service", "{'in_service':0}", "true or false")]
    [InlineData("test", "{'kind':'power'}", "kind must be one of prequal, capacity, energy")]
    public void A_wrong_body_says_why(string name, string body, string cause)
    {
        var message = Body(name, body.Replace('\'', '"'));

        Assert.Null(message.Command);
        Assert.Contains(cause, message.Error);
    }

    [Fact]
    public void An_envelope_gives_its_id_even_when_refused()
    {
        var bytes = Encoding.UTF8.GetBytes(Envelope);
        var fresh = CommandMessage.ReadEnvelope(bytes, bytes.Length, Records.StartMs);
        Assert.Equal(("a-1", CommandKind.Schedule, 750_000), (fresh.Id, fresh.Command!.Kind, fresh.Command.Periods!.PowerW(0)));

        var refused = CommandMessage.ReadEnvelope(bytes, bytes.Length, Records.StartMs, mostPeriods: 1);
        Assert.Equal(("a-1", null), (refused.Id, refused.Command));
        Assert.Contains("too many", refused.Error);
    }

    [Theory]
    [InlineData("{'command':'dance','id':'a'}", "a")]
    [InlineData("{'colour':'red', 'id' : 'a', 'body':[PADDING]}", "a")]
    [InlineData("{'body':[{'id':'period'},PADDING{'id':'period'}],'id':'a','command':'schedule'}\n", "a")]
    [InlineData("{'body':{in_service:no},'id':'a}]'}", "a}]")]
    [InlineData("{'expires':tomorrow,'id':'a'}", "a")]
    [InlineData("{'command':'dance','body':{'id':'inner'}}", null)]
    [InlineData("{'command':'dance','id':7}", null)]
    public void A_wrong_envelope_gives_its_own_id_wherever_that_stands(string envelope, string? id)
    {
        foreach (var padding in new[] { 0, 2_000, CommandMessage.MostBytes })
        {
            var bytes = Encoding.UTF8.GetBytes(envelope.Replace('\'', '"').Replace("PADDING", new string(' ', padding)));

            var message = CommandMessage.ReadEnvelope(bytes, bytes.Length, Records.StartMs);

            Assert.Equal((id, null), (message.Id, message.Command));
        }
    }

    [Theory]
    [InlineData("Liège", "Liège")]
    [InlineData("Li\\u00e8ge €", "Liège €")]
    [InlineData("a\\nb", "a?b")]
    public void A_period_may_name_its_site(string written, string site) =>
        Assert.Equal(site, Body("schedule", $$"""[{"start":"2026-03-01","end":"2026-03-02","mw":1,"site":"{{written}}"}]""").Site);

    [Theory]
    [InlineData(400_000, "nested too deeply")]
    [InlineData(600_000, "at most 512 KiB")]
    public void Depth_and_size_are_bounded(int brackets, string cause)
    {
        var bytes = Encoding.UTF8.GetBytes("{\"body\":{\"a\":" + new string('[', brackets));

        Assert.Contains(cause, CommandMessage.ReadEnvelope(bytes, bytes.Length, 0).Error);
    }

    [Fact]
    public void Whatever_mutation_is_accepted_reads_the_same_in_System_Text_Json()
    {
        var random = new Random(7);
        var accepted = 0;
        for (var i = 0; i < 50_000; i++)
        {
            var bytes = Encoding.UTF8.GetBytes(Envelope).ToList();
            for (var edits = random.Next(1, 4); edits > 0; edits--)
            {
                var at = random.Next(bytes.Count);
                bytes.RemoveRange(at, random.Next(2));
                var letter = random.Next(2) == 0 ? (byte)random.Next(256) : random.GetItems("{}[]\",:\\-.e019 "u8, 1)[0];
                bytes.InsertRange(at, Enumerable.Repeat(letter, random.Next(2)));
            }

            var message = CommandMessage.ReadEnvelope([.. bytes], bytes.Count, Records.StartMs);
            Assert.NotEqual(message.Command is null, message.Error is null);
            if (message.Command?.Periods is { } table)
            {
                var json = JsonElement.Parse(bytes.ToArray());
                var watts = json.GetProperty("body").EnumerateArray()
                    .Select(period => (int)Math.Round(period.GetProperty("mw").GetDecimal() * 1_000_000, MidpointRounding.AwayFromZero));
                Assert.Equal(json.GetProperty("id").GetString(), message.Id);
                Assert.Equal(watts.Order(), Enumerable.Range(0, table.Count).Select(table.PowerW).Order());
                accepted++;
            }
        }

        Assert.InRange(accepted, 1000, 40_000);
    }

    private static CommandMessage Body(string name, string json)
    {
        var bytes = Encoding.UTF8.GetBytes(json);
        return CommandMessage.ReadBody(name, bytes, bytes.Length, Records.StartMs);
    }
}
