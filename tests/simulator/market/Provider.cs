using System.Globalization;
using System.Text.Json;
using FcrController.TestSupport;

namespace FcrController.Market.Tests;

/// <summary>A provider's files, and the two commands run on them as a user would.</summary>
internal sealed class Provider : IDisposable
{
    public const string AwardHeader = "day,cctu,mw,price_eur_per_mw_h";
    public const string PeriodHeader = "start,end,mw";

    private readonly Dictionary<string, List<string>> tables = [];
    private readonly List<string> results = [];

    public ScratchFolder Folder { get; } = new();

    /// <param name="name">The option's name without its dashes.</param>
    public Provider Table(string name, params IEnumerable<string> lines)
    {
        tables[name] = [.. lines];
        return this;
    }

    public Provider Awards(params IEnumerable<string> rows) => Append("awards", AwardHeader, rows);

    public Provider Bids(params IEnumerable<string> rows) => Append("bids", PeriodHeader, rows);

    /// <summary>An award with the bid that meets it.</summary>
    public Provider Delivered(string day, int cctu, decimal mw, decimal price)
    {
        var start = DateTime.Parse(day, CultureInfo.InvariantCulture).AddHours(4 * (cctu - 1));
        return Awards($"{day},{cctu},{mw},{price}").Bids($"{start:s},{start.AddHours(4):s},{mw}");
    }

    public Provider Result(string json)
    {
        results.Add(Folder.Write($"result-{results.Count + 1}.json", json));
        return this;
    }

    public Provider CapacityTest(string start, decimal missingMw) =>
        Result(JsonSerializer.Serialize(new { kind = "capacity", start, passed = missingMw == 0, missing_mw = missingMw }));

    public Provider EnergyTest(string start, int seconds, decimal factor) => Result(JsonSerializer.Serialize(
        new { kind = "energy", start, passed = seconds == 0, missing_time_seconds = seconds, failed_energy_factor = factor }));

    public Provider Variation(string start, decimal factor, bool named = true) => Result(JsonSerializer.Serialize(new
    {
        kind = "activation",
        variations = new[] { new { start, peak = start, requested_mw = 1, supplied_mw = 1 - factor, failure_factor = factor, named } },
    }));

    public Task<CommandOutcome> RunBidsAsync(params string[] more) =>
        CommandOutcome.OfAsync(BidsCommand.Create(), ["bids", .. Files(), .. more]);

    public Task<CommandOutcome> RunSettleAsync(string month, params string[] more)
    {
        Awards().Bids();
        return CommandOutcome.OfAsync(
            SettleCommand.Create(),
            ["settle", "--month", month, .. Files(), .. results.SelectMany(path => new[] { "--tests", path }), .. more]);
    }

    public async Task<JsonElement> SettleAsync(string month, params string[] more)
    {
        var outcome = await RunSettleAsync(month, ["--json", .. more]);
        Assert.True(outcome.ExitStatus == 0, outcome.Error);
        return outcome.Json;
    }

    public async Task<JsonElement> PlanAsync(params string[] more)
    {
        var outcome = await RunBidsAsync(["--json", .. more]);
        Assert.Equal("", outcome.Error);
        Assert.Equal(outcome.Json.GetProperty("passed").GetBoolean() ? 0 : 1, outcome.ExitStatus);
        return outcome.Json;
    }

    public void Dispose() => Folder.Dispose();

    private Provider Append(string name, string header, IEnumerable<string> rows)
    {
        tables.TryAdd(name, [header]);
        tables[name].AddRange(rows);
        return this;
    }

    private IEnumerable<string> Files() =>
        tables.SelectMany(table => new[] { $"--{table.Key}", Folder.Write($"{table.Key}.csv", string.Join('\n', table.Value) + "\n") });
}

internal static class JsonReading
{
    public static decimal Number(this JsonElement json, string key) => json.GetProperty(key).GetDecimal();

    public static string Text(this JsonElement json, string key) => json.GetProperty(key).ToString();

    public static List<JsonElement> List(this JsonElement json, string key) => [.. json.GetProperty(key).EnumerateArray()];

    public static decimal[] Numbers(this JsonElement json, string list, string key) =>
        [.. json.List(list).Select(item => item.Number(key))];

    public static string[] Texts(this JsonElement json, string list, string key) => [.. json.List(list).Select(item => item.Text(key))];

    public static string Warnings(this JsonElement json) => string.Join('\n', json.List("warnings"));
}
