using System.CommandLine;
using FcrController.Bench.Frequency;
using FcrController.CommandLine;
using FcrController.Studies.Simulation;
using FcrController.Tables.Recordings;
using NodaTime;

namespace FcrController.Studies.Files;

/// <summary>Made-up frequency in place of a recording, one sample a second for whole Brussels days.</summary>
/// <param name="Start">Null until the user or the prices give one.</param>
internal sealed record GeneratedFrequency(int Days, int Seed, DateTimeOffset? Start)
{
    private const int BatchSamples = 4096;

    private static readonly DateTimeOffset UsualStart = new(2026, 1, 1, 0, 0, 0, TimeSpan.FromHours(1));

    public string Name => $"generated frequency, seed {Seed}";

    public string Warning => $"The frequency is generated (seed {Seed}), not measured. It has no incidents, so it flatters a battery: "
        + "replay a real recording before you decide.";

    public RecordingStatistics Stream(BatchHandler take, ProgressBar.Advance advance)
    {
        var start = Start ?? UsualStart;
        var end = LocalDateTime.FromDateTime(BrusselsTime.ToLocal(start).DateTime).PlusDays(Days).InZoneLeniently(BrusselsTime.Zone);
        var (startMs, endMs) = (start.ToUnixTimeSeconds() * Times.SecondMs, end.ToInstant().ToUnixTimeSeconds() * Times.SecondMs);
        var statistics = new RecordingStatistics
        {
            Statement = Name,
            StartMs = startMs,
            EndMs = endMs - Times.SecondMs,
            StepMs = Times.SecondMs,
            Samples = (endMs - startMs) / Times.SecondMs,
        };
        var generator = new FrequencyGenerator(Seed);
        var batch = new Sample[BatchSamples];
        for (var nowMs = startMs; nowMs < endMs;)
        {
            var count = 0;
            for (; count < batch.Length && nowMs < endMs; nowMs += Times.SecondMs)
            {
                var mhz = generator.NextMhz();
                statistics.MinDeviationMhz = Math.Min(statistics.MinDeviationMhz, mhz);
                statistics.MaxDeviationMhz = Math.Max(statistics.MaxDeviationMhz, mhz);
                batch[count++] = new Sample(nowMs, mhz);
            }

            take(batch.AsSpan(0, count));
            advance(nowMs - startMs, endMs - startMs);
        }

        return statistics;
    }
}

/// <summary>--generated and the options that go with it.</summary>
internal sealed class GeneratedFlags
{
    private const int MostDays = 3660;

    private readonly Option<double?> days = Options.Number("--generated", "Use made-up frequency in place of a recording.", 1, MostDays);
    private readonly Option<double?> seed = Options.Number("--seed", "Another seed for --generated. Default: 1.", 0, int.MaxValue);

    private readonly Option<DateTimeOffset?> start =
        Options.Time("--generated-from", "When --generated starts. Default: with the prices, or else on 1 January 2026.");

    public GeneratedFlags(Command command)
    {
        (days.HelpName, seed.HelpName) = ("DAYS", "N");
        Array.ForEach<Option>([days, seed, start], command.Options.Add);
    }

    /// <summary>Null when the user gave recordings.</summary>
    public GeneratedFrequency? Read(ParseResult parsed, bool hasRecordings) => (parsed.GetValue(days), hasRecordings) switch
    {
        (null, false) => throw new BadInputException("Name a recording of the frequency, or add --generated DAYS for a made-up one."),
        (not null, true) => throw new BadInputException("Give either a recording or --generated, not both."),
        (null, true) when parsed.GetValue(seed) is null && parsed.GetValue(start) is null => null,
        (null, true) => throw new BadInputException("--seed and --generated-from would be ignored without --generated."),
        ({ } count, _) => new GeneratedFrequency(Whole(days, count), Whole(seed, parsed.GetValue(seed) ?? 1), parsed.GetValue(start)),
    };

    private static int Whole(Option option, double value) =>
        double.IsInteger(value) ? (int)value : throw new BadInputException($"{option.Name} takes a whole number.");
}
