using System.CommandLine;
using System.CommandLine.Parsing;
using FcrController.CommandLine;
using FcrController.Judge.Activation;

namespace FcrController.Judge.Commands;

internal static class JudgeOptions
{
    /// <summary>All the FCR of Continental Europe (Annex 11.A).</summary>
    public const double HighestMw = 3000;

    public const double LongestRestSeconds = 86_400;

    private const double LowestMw = 0.001;

    public static Option<double?> Mw(string name, string description, bool required = false)
    {
        var option = Options.Number(name, description, LowestMw, HighestMw, required);
        option.HelpName = "P";
        return option;
    }

    public static Option<Variation[]> Variations() => new("--variation")
    {
        Description = "A variation that Elia named, as two times. May be repeated. Default: all that can be found.",
        HelpName = "START,PEAK",
        CustomParser = result => [.. result.Tokens.Select(token => ParseVariation(result, token.Value)).OfType<Variation>()],
    };

    public static Option<double?> MeterAccuracy()
    {
        var option = Options.Number("--meter-accuracy", "The accuracy of the worst meter. Default: 1.", 0, 100);
        option.HelpName = "PERCENT";
        return option;
    }

    public static Option<DateTimeOffset[]> EnergyTests() =>
        Times("--energy-test", "The start of an energy test, which is left out with the 2 h after it.");

    public static Option<DateTimeOffset[]> CapacityTests() => Times("--capacity-test", "The start of a capacity test, which is left out.");

    private static Option<DateTimeOffset[]> Times(string name, string description) => new(name)
    {
        Description = $"{description} May be repeated.",
        HelpName = "T",
        CustomParser = result => [.. result.Tokens.Select(token => ParseTime(result, token.Value))],
    };

    private static Variation? ParseVariation(ArgumentResult result, string text)
    {
        if (text.Split(',') is [var start, var peak])
        {
            return new Variation(ParseTime(result, start), ParseTime(result, peak));
        }

        result.AddError($"--variation takes two times with a comma between them, not '{text}'.");
        return null;
    }

    private static DateTimeOffset ParseTime(ArgumentResult result, string text)
    {
        if (!TypedTime.TryParse(text, DateTimeOffset.UtcNow, out var time, out var problem))
        {
            result.AddError(problem);
        }

        return time;
    }
}
