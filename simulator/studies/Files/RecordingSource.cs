using System.CommandLine;
using FcrController.SiteFile;
using FcrController.Tables;
using FcrController.Tables.Recordings;

namespace FcrController.Studies.Files;

internal delegate void BatchHandler(ReadOnlySpan<Sample> samples);

/// <summary>The recordings that a user named.</summary>
/// <param name="Messages">Where a progress bar goes, if that is a terminal.</param>
internal sealed record RecordingSource(IReadOnlyList<string> Paths, TableOptions Options, TextWriter Messages)
{
    private const int NamesShown = 3;

    /// <summary>In place of any paths.</summary>
    public GeneratedFrequency? Generated { get; init; }

    public bool IsEmpty => Paths.Count == 0 && Generated is null;

    /// <summary>Without folders, since reports are passed on.</summary>
    public string Names => Generated?.Name
        ?? string.Join(", ", Paths.Take(NamesShown).Select(path => Path.GetFileName(Path.TrimEndingDirectorySeparator(path))))
        + (Paths.Count > NamesShown ? $" and {Paths.Count - NamesShown} more" : "");

    /// <summary>What every result must say of its frequency.</summary>
    public IEnumerable<string> Warnings => Generated is null ? [] : [Generated.Warning];

    /// <summary>Generated frequency then starts at this time, unless the user gave another.</summary>
    public RecordingSource StartingAt(DateTimeOffset? start) =>
        Generated is { Start: null } ? this with { Generated = Generated with { Start = start } } : this;

    public RecordingStatistics Stream(SiteDescription site, BatchHandler take)
    {
        if (Generated is not null)
        {
            RecordingStatistics? statistics = null;
            ProgressBar.Show(Messages, "Generating", advance => statistics = Generated.Stream(take, advance));
            return statistics!;
        }

        using var recording = site.Site.Meters is [var meter, ..]
            ? Recording.Open(Paths, Options, meter.StaleAfterMs)
            : Recording.Open(Paths, Options);
        ProgressBar.Show(Messages, "Reading", advance =>
        {
            while (recording.Read(out var batch))
            {
                take(batch);
                advance(recording.BytesDone, recording.BytesTotal);
            }
        });
        return recording.Statistics;
    }
}

/// <summary>The argument that names recordings, with the options that settle what they leave open.</summary>
internal sealed class RecordingFlags
{
    private static readonly string[] OtherTables = ["schedule", "blocks", "imbalance-prices", "energy-prices", "fcr-prices"];

    private readonly Argument<string[]> paths;
    private readonly TableFlags flags;
    private GeneratedFlags? generated;

    /// <summary>Add the options for the command's other tables first, so that a flag can name them.</summary>
    public RecordingFlags(Command command, ArgumentArity arity, string description)
    {
        paths = new Argument<string[]>("RECORDING") { Description = description, Arity = arity };
        command.Arguments.Add(paths);
        flags = new TableFlags(
            command, forRecordings: true,
            tables: [.. OtherTables.Where(table => command.Options.Any(option => option.Name == $"--{table}"))]);
    }

    /// <summary>For a study that may also run on generated frequency. A proof for Elia may not.</summary>
    public static RecordingFlags OrGenerated(Command command) =>
        new(command, ArgumentArity.ZeroOrMore, StudyOptions.RecordingsHelp) { generated = new GeneratedFlags(command) };

    public RecordingSource Read(ParseResult parsed)
    {
        List<string> files = [.. (parsed.GetValue(paths) ?? []).Select(StudyOptions.InputPath)];
        return new(files, flags.Read(parsed), parsed.InvocationConfiguration.Error)
        {
            Generated = generated?.Read(parsed, files.Count > 0),
        };
    }
}
