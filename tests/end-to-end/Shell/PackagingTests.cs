using System.Runtime.Versioning;
using System.Text.RegularExpressions;
using FcrController.TestSupport;

namespace FcrController.EndToEnd.Tests.Shell;

/// <summary>The packaging scripts, with stand-ins for what would change this machine. scripts/verify-packages runs them for real.</summary>
[UnsupportedOSPlatform("windows")]
public sealed partial class PackagingTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    private string Calls => File.ReadAllText(folder.PathOf("calls"));

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task An_upgrade_restarts_the_service_only_if_its_user_can_read_the_secrets(bool readable)
    {
        folder.Write("site.toml", """
            [delivery_point]
            fcr_mw = 1.0
            [battery]
            power_mw = 1.25
            energy_mwh = 2.0
            [[meter]]
            port = "meter"
            [[inverter]]
            host = "127.0.0.1"
            [web]
            token_file = "token"
            """);
        folder.Write("token", "a-token");
        StandIn("getent");
        StandIn("systemctl");
        StandIn("fcrd", $"exec dotnet '{Path.Combine(AppContext.BaseDirectory, "fcrd.dll")}' \"$@\"");

        // Only as the service's user is the token out of reach.
        StandIn("runuser", $"{(readable ? "" : $"rm '{folder.PathOf("token")}'; ")}shift 3; exec \"$@\"");
        var postinst = File.ReadAllText(Repository.PathOf("firmware/linux/packaging/debian/postinst"));

        var outcome = await RunAsync(folder.Write("postinst", InstalledFolder().Replace(postinst, folder.Path)), "configure", "0.1.0");

        Assert.Equal(0, outcome.ExitStatus);
        Assert.Contains("runuser -u fcrd --", Calls);
        Assert.Equal(readable, Calls.Contains("systemctl try-restart", StringComparison.Ordinal));
        Assert.Equal(!readable, outcome.Error.Contains("NOT restarted", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Publishing_as_root_stops_rather_than_let_apt_remove_a_package()
    {
        StandIn("id", "echo 0");
        StandIn("uname", "[ $1 = -s ] && echo Linux || echo x86_64");
        StandIn("dotnet");
        StandIn("apt-cache", "echo '  Depends: gcc-12'");
        StandIn("apt-get", "case \"$*\" in *--no-remove*) exit 100 ;; esac");
        foreach (var tool in new[] { "bash", "dirname", "sed" })
        {
            File.CreateSymbolicLink(folder.PathOf(tool), File.Exists($"/usr/bin/{tool}") ? $"/usr/bin/{tool}" : $"/bin/{tool}");
        }

        var outcome = await ChildProcess.RunAsync(
            "env", $"PATH={folder.Path}", Repository.PathOf("scripts/publish"), "linux-arm64", "fcrd");

        Assert.Equal(2, outcome.ExitStatus);
        Assert.Contains("Nothing was removed", outcome.Error);
        Assert.Contains("libgcc-12-dev-arm64-cross", Calls);
        Assert.DoesNotMatch("dotnet|gcc-(12-)?aarch64", Calls);
    }

    [Fact]
    public void No_script_lets_apt_remove_a_package()
    {
        var installs = Directory.GetFiles(Repository.PathOf("scripts")).SelectMany(File.ReadLines)
            .Where(line => line.Contains("apt-get install -", StringComparison.Ordinal)).ToList();

        Assert.NotEmpty(installs);
        Assert.All(installs, line => Assert.Contains("--no-remove", line));
    }

    private void StandIn(string name, string does = "") => File.SetUnixFileMode(
        folder.Write(name, $"#!/bin/sh\necho \"{name} $*\" >> '{folder.PathOf("calls")}'\n{does}\n"),
        UnixFileMode.UserRead | UnixFileMode.UserExecute);

    private Task<CommandOutcome> RunAsync(string script, params string[] args) =>
        ChildProcess.RunAsync("env", [$"PATH={folder.Path}:{Environment.GetEnvironmentVariable("PATH")}", "sh", script, .. args]);

    [GeneratedRegex("/etc/fcrd|/var/lib/fcrd|/usr/lib/fcrd|/run/systemd/system")]
    private static partial Regex InstalledFolder();
}
