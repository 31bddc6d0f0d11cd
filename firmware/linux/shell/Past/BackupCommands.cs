using System.CommandLine;
using System.Diagnostics;
using FcrController.CommandLine;
using FcrController.Journal;

namespace FcrController.Shell.Past;

internal static class BackupCommands
{
    public static Command CreateBackup()
    {
        var file = new Argument<string>("file") { Description = "The archive to write (tar). It must not exist yet." };
        var command = new Command("backup", "Copy the journal, the saved state and the site file. It works while fcrd runs.") { file };
        var site = new SiteOptions(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var path = parsed.GetRequiredValue(file);
            await UserFiles.WriteNewAsync(path, new SiteJournal(site, parsed, cancellation).BackUpAsync);
            await parsed.InvocationConfiguration.Output.WriteLineAsync(
                $"Wrote {path} ({Words.Figure(new FileInfo(path).Length / 1e6, 1, "MB")}). It holds no token, password or key.");
            return ExitStatus.Done;
        });
        return command.WithExample(
            "fcrd backup quarry.tar", "fcrd backup quarry.tar --url https://quarry:8080 --token-file quarry.token");
    }

    public static Command CreateRestore()
    {
        var file = new Argument<string>("file") { Description = "An archive that fcrd backup wrote." };
        var site = Options.InstalledSite();
        var into = new Option<string?>("--into") { Description = "Restore here, and read no site file.", HelpName = "FOLDER" };
        var command = new Command("restore", "Unpack a backup in the site's storage folder, which must be empty.") { file, site, into };
        command.SetAction(parsed =>
        {
            var path = UserFiles.Existing(parsed.GetRequiredValue(file));
            var directory = parsed.GetValue(into) ?? SiteOptions.Load(parsed, site).Telemetry.StorageDirectory;
            if (directory.Length == 0)
            {
                throw new BadInputException("--into is empty.");
            }

            string[] before = Directory.Exists(directory) ? Directory.GetFiles(directory) : [];
            using var archive = File.OpenRead(path);
            Backup.Restore(archive, directory);
            GiveToOwnerOf(directory, [.. Directory.GetFiles(directory).Except(before)]);
            parsed.InvocationConfiguration.Output.WriteLine(
                $"Restored into {directory}. fcrd will follow the schedule that it had at the time of the backup.");
            return ExitStatus.Done;
        });
        return command.WithExample("fcrd restore quarry.tar", "fcrd restore quarry.tar --into restored");
    }

    /// <summary>Files that root has restored would be of no use to the service, which runs as the folder's owner.</summary>
    private static void GiveToOwnerOf(string directory, string[] files)
    {
        if (!OperatingSystem.IsLinux() || !Environment.IsPrivilegedProcess || files.Length == 0)
        {
            return;
        }

        using var chown = Process.Start("/bin/chown", ["--no-dereference", $"--reference={directory}", "--", .. files]);
        chown.WaitForExit();
        if (chown.ExitCode != 0)
        {
            throw BadInputException.In(directory, "the backup is restored, but its files could not be given to the folder's owner.");
        }
    }
}
