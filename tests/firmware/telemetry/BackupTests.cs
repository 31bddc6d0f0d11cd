using System.Formats.Tar;
using System.Net;
using FcrController.CommandLine;
using FcrController.Journal;
using FcrController.Journal.Storage;
using FcrController.TestSupport;

namespace FcrController.Telemetry.Tests;

public sealed class BackupTests : IAsyncDisposable
{
    private const string Schedule = """[{"start":"2099-03-01T13:00:00Z","end":"2099-03-01T14:00:00Z","mw":0.8}]""";

    private readonly RunningSite site = new();
    private readonly RunningSite spare = new();

    public async ValueTask DisposeAsync()
    {
        await site.DisposeAsync();
        await spare.DisposeAsync();
    }

    [Fact]
    public async Task Taken_while_fcrd_runs_and_restored_elsewhere_it_exports_the_same_and_follows_the_same_schedule()
    {
        Journals.Add(site.Folder.Path, Enumerable.Range(0, 20).Select(Records.Step));
        SetAsideFiles.Move(site.JournalPath, DateTimeOffset.UnixEpoch);
        await site.Start().RecordStepsAsync(20, 300);
        await site.SendAsync("PUT", "/api/schedule", Schedule);
        await site.JournaledAsync(320);
        File.SetLastWriteTimeUtc(site.Folder.Write("fcrd-backup-copy-1.tmp", "left by a kill"), DateTime.UtcNow.AddHours(-1));
        Assert.Equal(HttpStatusCode.Unauthorized, (await site.SendAsync("GET", "/api/backup", token: null)).Status);

        site.Http.DefaultRequestHeaders.Authorization = new("Bearer", RunningSite.Token);
        var backup = await site.Http.GetByteArrayAsync(
            new Uri(await site.WebAddress, "/api/backup"), TestContext.Current.CancellationToken);
        Backup.Restore(new MemoryStream(backup), spare.Folder.Path);

        Assert.Equal(Journals.Export(site.Folder.Path, columns: "all").Lines, Journals.Export(spare.Folder.Path, columns: "all").Lines);
        Assert.Equal(Schedule, (await spare.Start().SendAsync("GET", "/api/schedule")).Body);
        await spare.RecordStepsAsync(320, 1);
        await spare.JournaledAsync(321);
        Assert.Equal(File.ReadAllBytes(site.File), File.ReadAllBytes(spare.Folder.PathOf(Backup.SiteFileName)));
        Assert.Equal(-1, backup.AsSpan().IndexOf(System.Text.Encoding.UTF8.GetBytes(RunningSite.Token)));
        Assert.Empty(Directory.GetFiles(site.Folder.Path, "*.tmp*"));
    }

    [Fact]
    public void A_backup_that_is_cut_short_anywhere_or_has_a_damaged_journal_restores_nothing()
    {
        var backup = SmallBackup();
        var damaged = backup.ToArray();
        Array.Fill(damaged, (byte)0xA5, 512 + 20_480, 2048);
        byte[][] bad = [damaged, "time_utc,frequency_hz\n"u8.ToArray(),
            .. Enumerable.Range(0, 8).Select(part => backup[..((backup.Length - 2048) * part / 7)])];

        Assert.All(bad, bytes => Assert.Throws<BadInputException>(() => Backup.Restore(new MemoryStream(bytes), spare.Folder.Path)));

        Assert.Equal(
            ["fcrd.lock", "site.toml", "token"], Directory.GetFileSystemEntries(spare.Folder.Path).Select(Path.GetFileName).Order());
    }

    [Theory]
    [InlineData("../outside.state")]
    [InlineData("token")]
    public void An_archive_with_other_files_is_refused(string name)
    {
        using var archive = new MemoryStream();
        using (var tar = new TarWriter(archive, leaveOpen: true))
        {
            tar.WriteEntry(new PaxTarEntry(TarEntryType.RegularFile, name) { DataStream = new MemoryStream([1]) });
        }

        var refusal = Assert.Throws<BadInputException>(() => Backup.Restore(new MemoryStream(archive.ToArray()), spare.Folder.Path));

        Assert.Contains("does not write", refusal.Message);
        Assert.False(File.Exists(spare.Folder.PathOf("outside.state")));
    }

    [Fact]
    public void A_restore_replaces_nothing_and_keeps_off_a_running_site()
    {
        var backup = SmallBackup();
        string Refusal(ScratchFolder folder) =>
            Assert.Throws<BadInputException>(() => Backup.Restore(new MemoryStream(backup), folder.Path)).Message;

        Assert.Contains("replaces nothing", Refusal(site.Folder));
        using var running = StorageLock.Take(spare.Folder.Path);
        Assert.Contains("already running", Refusal(spare.Folder));
    }

    private byte[] SmallBackup()
    {
        Journals.Add(site.Folder.Path, Enumerable.Range(0, 300).Select(Records.Step));
        using var backup = new MemoryStream();
        Backup.Write(site.Folder.Path, backup, site.File);
        return backup.ToArray();
    }
}
