using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using FcrController.Journal.Events;
using FcrController.Journal.Outages;
using FcrController.Pool.Cover;
using FcrController.Pool.EliaTests;
using FcrController.Pool.Storage;
using FcrController.Pool.Trades;
using FcrController.Site.Commands;
using FcrController.Site.Messages;
using FcrController.Web;
using Microsoft.Extensions.Logging;

namespace FcrController.Pool.Web;

/// <summary>Every write. Each is journaled with its answer, and saved before it is answered.</summary>
internal sealed class CommandRoutes(Coordinator pool, StateKeeper keeper, EventLog events)
{
    public Route[] All =>
    [
        Command("PUT", "/api/obligation", "obligation", UseObligation),
        Command("PUT", "/api/trades/traded", "traded", MarkTraded),
        Command("POST", "/api/tests", CommandMessage.Test, RequestTest),
        Command("DELETE", "/api/tests/current", CommandMessage.AbortTest, _ => pool.Tests.Abort(pool.NowUtcMs)),
        Command("PUT", "/api/outage/notified", "outage_notified", MarkNotified),
    ];

    private Route Command(string method, string path, string name, Func<RequestBody, CommandResult> run) =>
        Route.Write(method, path, body => Task.FromResult(Run(name, run, body)));

    private CommandResult Run(string name, Func<RequestBody, CommandResult> run, RequestBody body)
    {
        CommandResult result;
        lock (pool.Turn)
        {
            result = run(body);
        }

        if (result.Status == CommandStatus.Accepted && !keeper.SaveChanges())
        {
            result = new CommandResult(result.Status, $"{result.Message} It is in force but not saved: a restart now would lose it.");
        }

        var status = Names.Of(result.Status);
        events.Add(EventKind.Command, LogLevel.Information, $"Command '{name}' from {body.Source}: {status}. {result.Message}", json =>
            json.Text("command", name).Text("source", body.Source).Text("status", status).Text("message", result.Message));
        return result;
    }

    /// <summary>An obligation has the form of a site's schedule, and is read by the same code.</summary>
    private CommandResult UseObligation(RequestBody body)
    {
        var message = CommandMessage.ReadBody(CommandMessage.Schedule, body.Bytes, body.Length, pool.NowUtcMs);
        if (message is not { Error: null, Command.Periods: { } table })
        {
            return CommandResult.Invalid(message.Error!);
        }

        var periods = Period.AllOf(table);
        if (periods.FirstOrDefault(period => period.VolumeW < 0) is { VolumeW: < 0 } negative)
        {
            return CommandResult.Invalid($"The period from {Words.Local(negative.StartUtcMs)} has a negative mw.");
        }

        if (table.Count > 0 && table.EndUtcMs(table.Count - 1) <= pool.NowUtcMs)
        {
            return CommandResult.Invalid("Every period has ended, so this would stop all delivery. If that is meant, send an empty list.");
        }

        if (pool.Plan.Obligation?.SequenceEqual(periods) != true)
        {
            events.Add("obligation", LogLevel.Debug, "The obligation has changed.", json => Period.WriteList(json, "periods", periods));
        }

        return pool.UseObligation(periods);
    }

    private CommandResult MarkTraded(RequestBody body)
    {
        long startUtcMs = 0;
        long? tradedW = null;
        var reader = new JsonReader(body.Bytes, body.Length);
        var fields = new JsonFields(reader, ["start", "mw"]);
        while (fields.Next(required: 1))
        {
            if (fields.Is("start"))
            {
                startUtcMs = fields.ReadTime();
            }
            else
            {
                tradedW = fields.ReadMegawattsAsW();
            }
        }

        reader.RequireEnd();
        if (reader.Error is { } error)
        {
            return CommandResult.Invalid(error);
        }

        var (result, marked) = pool.Trades.Mark(startUtcMs, tradedW);
        if (marked is not null)
        {
            events.Add("traded", LogLevel.Debug, "A trade was marked.", json => TradeList.WriteMembers(json, marked));
        }

        return result;
    }

    private CommandResult MarkNotified(RequestBody body) =>
        OutageNotice.MarkSent(body.Bytes, body.Length, utcMs => pool.Outages.Notify(utcMs, pool.NowUtcMs));

    /// <summary>A site's request, to which the pool adds the member "sites" and the kind "communication".</summary>
    private CommandResult RequestTest(RequestBody body)
    {
        byte[] bytes;
        string[]? names;
        try
        {
            var request = JsonNode.Parse(body.Bytes.AsSpan(0, body.Length)) as JsonObject ?? throw new JsonException();
            if (request["kind"]?.ToString() == CommunicationTest.Kind)
            {
                return request.Count == 1
                    ? pool.Tests.TestCommunication(pool.NowUtcMs)
                    : CommandResult.Invalid("A communication test takes only kind.");
            }

            names = request["sites"]?.AsArray().Select(name => name?.GetValue<string>() ?? "").ToArray();
            request.Remove("sites");
            bytes = Encoding.UTF8.GetBytes(request.ToJsonString());
        }
        catch (Exception problem) when (problem is JsonException or InvalidOperationException or ArgumentException)
        {
            return CommandResult.Invalid("A test is a JSON object with kind, start and mw. Its sites, if given, are a list of names.");
        }

        var message = CommandMessage.ReadBody(CommandMessage.Test, bytes, bytes.Length, pool.NowUtcMs);
        return message is { Error: null, Command.Test: { } test }
            ? pool.Tests.Request(test, names, pool.NowUtcMs)
            : CommandResult.Invalid(message.Error!);
    }
}
