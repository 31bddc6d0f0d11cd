using FcrController.Toml;
using static System.FormattableString;

namespace FcrController.SiteFile.Sections;

/// <summary>[derogations]: what Elia has granted. It changes what the dry runs ask of the site, never what the controller does.</summary>
/// <param name="Reference">Elia's decision, as the dossier should cite it.</param>
/// <param name="ReserveMode">Art. II.6.2: the unit need not have Reserve Mode.</param>
/// <param name="StartSeconds">Art. II.7.4: how late the response may start, in place of 2 s.</param>
/// <param name="LinearRise">Art. II.7.5: the response need not rise linearly to its half at 15 s.</param>
internal sealed record Derogations(string? Reference = null, bool ReserveMode = false, double? StartSeconds = null, bool LinearRise = false)
{
    public static Derogations Read(TomlTable table)
    {
        table.Allow("reference", "reserve_mode", "start_seconds", "linear_rise");
        return new(
            table.OptionalText("reference"),
            table.Flag("reserve_mode", false),
            table.Has("start_seconds") ? table.Number("start_seconds", 2, 14) : null,
            table.Flag("linear_rise", false));
    }

    public IEnumerable<string> Describe()
    {
        var source = Reference is null ? "" : $" ({Reference})";
        if (ReserveMode)
        {
            yield return $"The unit need not have Reserve Mode, by a derogation under Art. II.6.2{source}.";
        }

        if (StartSeconds is { } seconds)
        {
            yield return Invariant($"The response may start after {seconds} s, by a derogation under Art. II.7.4{source}.");
        }

        if (LinearRise)
        {
            yield return $"The response need not rise linearly in its first 15 s, by a derogation under Art. II.7.5{source}.";
        }
    }
}
