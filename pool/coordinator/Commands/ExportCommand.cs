using System.CommandLine;
using FcrController.CommandLine;
using FcrController.Journal.Storage;
using FcrController.Pool.EliaTests;
using FcrController.Pool.Outages;
using FcrController.Pool.Settings;
using FcrController.Pool.Storage;
using Microsoft.Data.Sqlite;

namespace FcrController.Pool.Commands;

/// <summary>Reads the pool's storage, whether or not the pool is running.</summary>
internal sealed class ExportCommand
{
    /// <summary>The judge needs the 20 s before the signal or the start, and the end of the last window.</summary>
    private const int AroundTestMs = 60_000;

    private readonly Option<string> file = PoolOptions.File();
    private readonly Option<DateTimeOffset?> from = Options.Time("--from", "The first Time Step; by default the oldest.");
    private readonly Option<DateTimeOffset?> to = Options.Time("--to", "Up to, but not including, this time; by default the newest.");
    private readonly Option<string[]> sites = PoolOptions.Sites("Sum only these sites or Virtual Delivery Points.");
    private readonly Option<bool> partial = new("--partial") { Description = "Keep DP_measured in a sum that lacks a site." };
    private readonly Option<bool> test = new("--test") { Description = "The last test, with its own sites and times." };
    private readonly Option<bool> events = new("--events") { Description = "Alarms, commands, trades and tests, as lines of JSON." };
    private readonly Option<bool> outages = new("--outages") { Description = "The forced outages, for fcrsim settle --outages." };

    public static Command Create()
    {
        var export = new ExportCommand();
        var command = new Command("export", "Print the summed signals as a trace for fcrsim judge.")
        {
            export.file, export.from, export.to, export.sites, export.partial, export.test, export.events, export.outages,
        };
        command.SetAction(export.Run);
        return command.WithExample("fcrpool export --from yesterday --to today", "fcrpool export --test", "fcrpool export --outages");
    }

    private void ExportOutages(PoolSettings pool, ParseResult parsed)
    {
        // A pool that has had nothing to save has only a journal. With neither, an empty table would pass for "no outages".
        var path = SavedState.PathIn(pool.Storage.Directory);
        if (!File.Exists(path) && !File.Exists(PoolJournalFile.PathIn(pool.Storage.Directory)))
        {
            throw BadInputException.In(path, "there is no saved state here, or this user may not read it. Has the pool run yet?");
        }

        var console = parsed.InvocationConfiguration;
        var fromUtcMs = parsed.GetValue(from)?.ToUnixTimeMilliseconds() ?? 0;
        var toUtcMs = parsed.GetValue(to)?.ToUnixTimeMilliseconds() ?? long.MaxValue;
        var all = Array.FindAll(SavedState.Load(pool.Storage.Directory).Outages,
            outage => outage.SinceUtcMs < toUtcMs && (outage.EndedUtcMs ?? long.MaxValue) > fromUtcMs);
        console.Output.Write(OutageMessage.Csv(all));
        foreach (var outage in all.Where(outage => outage.NotifiedUtcMs is null))
        {
            console.Error.WriteLine(
                $"warning: the outage of {Words.Local(outage.SinceUtcMs)} is left out: it was never marked as notified.");
        }
    }

    private void Run(ParseResult parsed)
    {
        var chosen = ((Option[])[test, events, outages, sites]).Where(option => parsed.GetResult(option) is { Implicit: false }).ToList();
        if (chosen is [var one, var other, ..])
        {
            throw new BadInputException($"{one.Name} and {other.Name} do not go together.");
        }

        if (parsed.GetValue(from) >= parsed.GetValue(to))
        {
            throw new BadInputException("--to must be after --from.");
        }

        var pool = PoolSettings.Load(parsed.GetRequiredValue(file));
        if (parsed.GetValue(outages))
        {
            ExportOutages(pool, parsed);
            return;
        }

        var path = PoolJournalFile.PathIn(pool.Storage.Directory);
        if (!File.Exists(path))
        {
            throw BadInputException.In(path, "there is no journal here, or this user may not read it. Has the pool run yet?");
        }

        try
        {
            using var database = Database.Open(path, writable: false, PoolJournalFile.Migrations);
            ExportJournal(pool, new PoolJournalFile(database), parsed);
        }
        catch (SqliteException problem)
        {
            throw BadInputException.In(path, $"the journal cannot be read: {problem.Message}");
        }
    }

    private void ExportJournal(PoolSettings pool, PoolJournalFile journal, ParseResult parsed)
    {
        var console = parsed.InvocationConfiguration;
        long? fromUtcMs = parsed.GetValue(from)?.ToUnixTimeMilliseconds(), toUtcMs = parsed.GetValue(to)?.ToUnixTimeMilliseconds();
        if (parsed.GetValue(events))
        {
            journal.ForEachEvent(fromUtcMs ?? 0, toUtcMs ?? long.MaxValue, console.Output.WriteLine);
            return;
        }

        var names = parsed.GetValue(sites) ?? [];
        if (parsed.GetValue(test))
        {
            var (request, parts) = SavedState.Load(pool.Storage.Directory).Test ?? throw new BadInputException("The pool has run no test.");
            names = [.. parts.Select(part => part.Site)];
            fromUtcMs ??= Math.Min(request.SignalUtcMs, request.StartUtcMs) - AroundTestMs;
            toUtcMs ??= GroupTest.EndOf(request) + AroundTestMs;
            console.Error.WriteLine($"Judge it with: {TestMessage.JudgeCommand(request, "TRACE.csv")}");
        }

        var trace = TraceOf(pool, journal, names);
        trace.Write(fromUtcMs ?? 0, toUtcMs ?? long.MaxValue, parsed.GetValue(partial), console.Output);
        if (trace.Rows == 0 || trace.IncompleteRows > 0)
        {
            console.Error.WriteLine(trace.Rows == 0
                ? "warning: the journal has nothing in that time."
                : $"warning: {trace.IncompleteRows} of the {trace.Rows} Time Steps lack a site; see the column missing_sites.");
        }
    }

    private static TraceExport TraceOf(PoolSettings pool, PoolJournalFile journal, string[] names)
    {
        if (names.FirstOrDefault(name => !pool.Sites.Any(site => site.AnswersTo(name))) is { } unknown)
        {
            throw new BadInputException($"The pool has no site or Virtual Delivery Point named '{unknown}'.");
        }

        var storedAs = names switch
        {
            [] => PoolJournalFile.WholePool,
            [var name] => pool.VirtualDeliveryPoints.FirstOrDefault(point => point.Equals(name, StringComparison.OrdinalIgnoreCase)),
            _ => null,
        };
        return new TraceExport(journal, [.. pool.Sites.Where(site => names.Length == 0 || names.Any(site.AnswersTo))], storedAs);
    }
}
