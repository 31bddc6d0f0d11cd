using FcrController.CommandLine;

namespace FcrController.Market.Bidding;

/// <summary>The folder of --out. After a run it holds the schedules of that run and no others, so that it can be sent whole.</summary>
internal static class ScheduleFolder
{
    /// <param name="refuseIfInput">Throws for a path that the command reads.</param>
    public static Changes Write(string folder, IReadOnlyList<(string Name, string Text)> files, Action<string> refuseIfInput)
    {
        if (string.IsNullOrWhiteSpace(folder) || File.Exists(folder))
        {
            throw new BadInputException($"--out takes the name of a folder, not '{folder}'.");
        }

        var paths = files.Select(file => Path.Combine(folder, file.Name)).ToList();
        var stale = Schedules(folder).Except(paths).ToList();
        paths.ForEach(refuseIfInput);
        stale.ForEach(refuseIfInput);
        Directory.CreateDirectory(folder);
        stale.ForEach(path => File.Move(path, Path.Combine(folder, SetAsideName(path)), overwrite: true));
        foreach (var (path, file) in paths.Zip(files))
        {
            File.WriteAllText(path, file.Text);
        }

        return new Changes(paths, [.. stale.Select(path =>
            $"{Path.GetFileName(path)} is of no site in this plan, and is now {SetAsideName(path)}. "
            + "A site that was sent it keeps delivering it until you send that site an empty schedule.")]);
    }

    private static IEnumerable<string> Schedules(string folder) => Directory.Exists(folder)
        ? Directory.GetFiles(folder, ScheduleFiles.Prefix + "*").Where(path => Path.GetExtension(path) is ".json" or ".csv")
            .Order(StringComparer.Ordinal)
        : [];

    private static string SetAsideName(string path) => $"old-{Path.GetFileName(path)}.bak";

    public sealed record Changes(IReadOnlyList<string> Written, IReadOnlyList<string> Warnings);
}
