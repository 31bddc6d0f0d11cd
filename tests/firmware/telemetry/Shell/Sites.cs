using System.CommandLine;
using FcrController.Site;
using FcrController.TestSupport;

namespace FcrController.Telemetry.Tests.Shell;

/// <summary>Running sites as the shell needs them: on a fixed port, with records of the present.</summary>
internal static class Sites
{
    /// <summary>The start of this Time Step.</summary>
    public static long NowMs => DateTimeOffset.UtcNow.ToUnixTimeSeconds() / 2 * 2000;

    public static RunningSite Stopped(string tables = "") => new(tables, listen: $"127.0.0.1:{Loopback.FreePort()}");

    public static async Task<RunningSite> StartAsync(string tables = "")
    {
        var site = Stopped(tables).Start();
        await site.WebAddress;
        return site;
    }

    /// <summary>That many Time Steps from a time on.</summary>
    public static IEnumerable<SiteRecord> Steps(long fromMs, int count) =>
        Enumerable.Range(0, count).Select(i => Records.At(fromMs + (2000L * i)));

    /// <summary>One of two inverters of 0.625 MW has tripped, and the other holds too little energy for 1 MW.</summary>
    public static IEnumerable<SiteRecord> HalfTripped(long fromMs, int count) =>
        Steps(fromMs, count).Select(step => step with { AvailableW = 625_000, SocPpm = 300_000, Band = Core.BandState.Violated });

    /// <summary>Without a site file.</summary>
    public static async Task<CommandOutcome> RunRemotelyAsync(this RunningSite site, Command command, params string[] args) =>
        await CommandOutcome.OfAsync(
            command, [command.Name, .. args, "--url", $"{await site.WebAddress}", "--token-file", site.Folder.PathOf("token")]);
}
