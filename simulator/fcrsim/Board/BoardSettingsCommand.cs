using System.CommandLine;
using FcrController.Board.Settings;
using FcrController.CommandLine;
using FcrController.Reports;
using FcrController.SiteFile;

namespace FcrController.Simulator.Board;

internal static class BoardSettingsCommand
{
    /// <summary>The board's drive has 256 KB, which the saved state shares.</summary>
    private const int MostBytes = 64 * 1024;

    public static Command Create()
    {
        var siteFile = Options.Site();
        var outFile = new Option<string>("--out") { Description = "The settings file to write.", HelpName = "FILE", Required = true };
        var command = new Command("board-settings", "Turns a site file into the settings of a nanoFramework board.") { siteFile, outFile };
        command.SetAction(parsed =>
            Write(parsed.GetRequiredValue(siteFile), parsed.GetRequiredValue(outFile), parsed.InvocationConfiguration.Output));
        return command.WithExample("fcrsim board-settings --site examples/board.toml --out artifacts/settings.bin");
    }

    private static void Write(string sitePath, string outPath, TextWriter output)
    {
        var site = SiteDescription.Load(sitePath).RequireDevices();
        var settings = site.Board.ForBoard(site);
        var bytes = BoardSettingsWriter.ToBytes(settings);
        if (bytes.Length > MostBytes)
        {
            throw BadInputException.In(sitePath, $"its register maps come to {bytes.Length} bytes, and a board takes {MostBytes}.");
        }

        if (string.IsNullOrWhiteSpace(outPath) || Path.GetFullPath(outPath) == Path.GetFullPath(sitePath))
        {
            throw new BadInputException("--out must name a file, and another than the site file.");
        }

        OutputFile.CreateFolderFor(outPath);
        Save(outPath, bytes);
        output.WriteLine($"Wrote {outPath} ({bytes.Length} bytes) for {site.Name}. Deploy it as I:\\{BoardSettings.FileName}.");
        output.WriteLine($"The site will take an estimated {BoardLoad.Percent(BoardLoad.Of(settings.Site))} % of the board's processor.");
        foreach (var warning in new SiteReview(site).Warnings().Concat(Warnings(settings)))
        {
            output.WriteLine($"Warning: {warning}");
        }
    }

    /// <summary>For its owner's eyes only, since it may hold the broker's password.</summary>
    private static void Save(string path, byte[] bytes)
    {
        var options = new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        using var file = new FileStream(path, options);
        file.Write(bytes);
    }

    private static IEnumerable<string> Warnings(BoardSettings settings)
    {
        if (settings.Broker == null)
        {
            yield return "Without [mqtt] the board keeps no record of what it delivers, and nobody hears of the blocks that it orders.";
        }

        if (settings.Wiring.HeartbeatPin == BoardWiring.NoPin)
        {
            yield return "Without heartbeat and an external watchdog, a board that hangs stays so, and its alarm relay stays up.";
        }
    }
}
