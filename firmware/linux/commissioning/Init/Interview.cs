using System.CommandLine;
using System.Globalization;
using FcrController.CommandLine;

namespace FcrController.Commissioning.Init;

/// <summary>Takes each answer from its flag, or else asks for it.</summary>
/// <param name="input">Null to ask nothing, so that a script never waits.</param>
internal sealed class Interview(ParseResult parsed, TextReader? input)
{
    public bool Asks => input != null;

    public string Text(Option<string?> flag, string question, string? suggestion) =>
        parsed.GetValue(flag) ?? Ask(question, suggestion) ?? throw Missing(flag);

    /// <summary>Null for an empty answer.</summary>
    public string? OptionalText(Option<string?> flag, string question) => parsed.GetValue(flag) ?? Ask(question, null);

    /// <summary>Several are typed with spaces between them.</summary>
    public string[] List(Option<string[]> flag, string question, string? suggestion) =>
        parsed.GetValue(flag) is { Length: > 0 } given
            ? given
            : (Ask(question, suggestion) ?? throw Missing(flag)).Split(' ', StringSplitOptions.RemoveEmptyEntries);

    public double Number(Option<double?> flag, string question, double? suggestion)
    {
        if (parsed.GetValue(flag) is { } given)
        {
            return given;
        }

        while (true)
        {
            var answer = Ask(question, suggestion?.ToString("0.######", CultureInfo.InvariantCulture)) ?? throw Missing(flag);
            if (double.TryParse(answer, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && value is > 0 and < 1e9)
            {
                return value;
            }

            if (input == null)
            {
                throw Missing(flag);
            }

            parsed.InvocationConfiguration.Output.WriteLine("Give a number above 0, with a decimal point, such as 1.25.");
        }
    }

    public string? Ask(string question, string? suggestion)
    {
        if (input == null)
        {
            return suggestion;
        }

        parsed.InvocationConfiguration.Output.Write(suggestion == null ? $"{question}: " : $"{question} [{suggestion}]: ");
        return input.ReadLine()?.Trim() is { Length: > 0 } answer ? answer : suggestion;
    }

    private static BadInputException Missing(Option flag) => new($"Nothing was written: {flag.Name} is needed. {flag.Description}");
}
