using System.Globalization;
using FcrController.CommandLine;
using FcrController.SiteFile;
using static FcrController.Commissioning.Init.DeviceTable;

namespace FcrController.Commissioning.Init;

/// <summary>A new site file, with a comment wherever its reader has something to decide.</summary>
internal sealed record SiteDraft(string Path, IReadOnlyList<DeviceTable> Devices)
{
    public const string TokenFile = "token";

    public string Name { get; init; } = "Site";

    // Until the real figures are known, these let the file be read, so that its devices can be asked for them.
    public double FcrMw { get; init; } = 1;

    public double PowerMw { get; init; } = 500;

    public double EnergyMwh { get; init; } = 500;

    public string Volume { get; init; } = "always";

    public string Storage { get; init; } = "state";

    public string Listen { get; init; } = "127.0.0.1:8080";

    public string Text => $"""
        # Written by fcrd init. docs/site-file.md lists every key, and 'fcrd check' explains what the numbers come to.

        [delivery_point]
        {Line("name", Quote(Name), null)}
        {Line("fcr_mw", Number(FcrMw), "the volume of FCR that the site sells")}
        {Line("volume", Quote(Volume), "\"always\", or \"schedule\": per quarter-hour, and 0 where none is given")}

        [battery]
        {Line("power_mw", Number(PowerMw), "Elia expects at least 1.25 times fcr_mw")}
        {Line("energy_mwh", Number(EnergyMwh), "only the energy that FCR may use")}
        {Line("soc_empty_percent", "0", "what the battery reads when that energy is gone")}
        {Line("soc_full_percent", "100", "and when it is all there")}

        [control]
        {Line("inside_deadband", "\"managed\"", "within 10 mHz, follow the droop when that saves trades or penalties")}

        [energy_management]
        {Line("strategy", "\"scheduled\"", "must be the strategy that Elia validates")}

        {string.Join("\n\n", Devices)}

        [storage]
        {Line("directory", Quote(Storage), "for the journal and the saved state; a relative path starts from this file")}

        [web]
        {Line("listen", Quote(Listen), "the live page and the API")}
        {Line("token_file", Quote(TokenFile), "commands must carry this secret")}

        """.ReplaceLineEndings("\n");

    /// <summary>The cause alone of an error at a line of this file; null for an error elsewhere.</summary>
    public static string? CauseOf(BadInputException problem, string path) =>
        problem.Message.StartsWith($"{path}, line ", StringComparison.Ordinal)
            ? problem.Message[(problem.Message.IndexOf(": ", path.Length, StringComparison.Ordinal) + 2)..]
            : null;

    /// <summary>Reads it as fcrd would.</summary>
    public SiteDescription Check()
    {
        try
        {
            return SiteDescription.Parse(Text, Path);
        }
        catch (BadInputException problem) when (CauseOf(problem, Path) is { } cause)
        {
            throw new BadInputException($"{Path} was not written: {cause}");
        }
    }

    private static string Number(double value) => value.ToString("0.0#####", CultureInfo.InvariantCulture);
}
