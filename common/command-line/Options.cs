using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace FcrController.CommandLine;

/// <summary>The kinds of option that several commands take, so that each is spelled and checked in one way.</summary>
internal static class Options
{
    public const string InstalledSitePath = "/etc/fcrd/site.toml";

    /// <summary>For fcrd, which has one site file in a known place once its package is installed.</summary>
    public static Option<string> InstalledSite() =>
        new("--site") { Description = "The site file (TOML).", HelpName = "FILE", DefaultValueFactory = _ => InstalledSitePath };

    public static Option<string> Site() => new("--site") { Description = "The site file (TOML).", HelpName = "FILE", Required = true };

    public static Option<bool> Json() => new("--json") { Description = "Print the result as one JSON object and nothing else." };

    public static Option<string?> Report() =>
        new("--report") { Description = "Write a self-contained HTML report.", HelpName = "FILE.html" };

    public static Option<DateTimeOffset?> Time(string name, string description, bool required = false) =>
        new(name) { Description = description, HelpName = "T", Required = required, CustomParser = ParseTime };

    public static Option<double?> Number(string name, string description, double lowest, double highest, bool required = false) =>
        new(name) { Description = description, Required = required, CustomParser = result => ParseNumber(result, name, lowest, highest) };

    private static DateTimeOffset? ParseTime(ArgumentResult result)
    {
        if (TypedTime.TryParse(result.Tokens[0].Value, DateTimeOffset.UtcNow, out var time, out var problem))
        {
            return time;
        }

        result.AddError(problem);
        return null;
    }

    private static double? ParseNumber(ArgumentResult result, string name, double lowest, double highest)
    {
        var text = result.Tokens[0].Value;
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value >= lowest && value <= highest)
        {
            return value;
        }

        result.AddError(
            FormattableString.Invariant($"{name} takes a number from {lowest} to {highest}, with a decimal point, not '{text}'."));
        return null;
    }
}
