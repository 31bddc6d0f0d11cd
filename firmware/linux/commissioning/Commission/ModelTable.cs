using System.Globalization;
using System.Text.RegularExpressions;
using FcrController.CommandLine;
using FcrController.SiteFile;
using FcrController.SiteFile.Sections;

namespace FcrController.Commissioning.Commission;

/// <summary>A measured [model] table as text, and its way into a site file.</summary>
internal static partial class ModelTable
{
    /// <summary>A flaw that was not found, or not looked for, is left out.</summary>
    public static IEnumerable<(string Key, double Value)> Keys(ModelSettings model) => new (string Key, double Value)[]
    {
        ("delay_seconds", model.DelaySeconds), ("lag_seconds", model.LagSeconds ?? 0), ("ramp_mw_per_second", model.RampMwPerSecond),
        ("gain_error_percent", model.GainErrorPercent), ("nonlinearity_percent", model.NonlinearityPercent),
        ("power_limit_mw", model.PowerLimitMw), ("noise_mw", model.NoiseMw), ("auxiliary_mw", model.AuxiliaryMw),
    }.Where(key => double.IsFinite(key.Value) && (key.Value != 0 || key.Key is "delay_seconds" or "lag_seconds"))
        .Select(key => (key.Key, Math.Round(key.Value, 6)));

    public static string Text(ModelSettings model, DateTimeOffset measuredAt) =>
        $"[model] # measured by fcrd commission on {BrusselsTime.FormatLocal(measuredAt)}\n"
        + string.Concat(Keys(model).Select(key => $"{key.Key} = {key.Value.ToString("0.######", CultureInfo.InvariantCulture)}\n"));

    /// <summary>An earlier table stays as a comment. Returns why the file was left alone, or null.</summary>
    public static string? PutInto(SiteDescription site, string table)
    {
        var trial = site.Path + ".new";
        try
        {
            var old = File.ReadAllText(site.Path);
            if (site.EncodingIsGuessed || old.Contains('\0', StringComparison.Ordinal))
            {
                return "it is not UTF-8";
            }

            var text = OldTable().Replace(old, found => LineWithText().Replace(found.Value, "# $0")).TrimEnd() + "\n\n" + table;
            File.WriteAllText(trial, text.ReplaceLineEndings(old.Contains('\r', StringComparison.Ordinal) ? "\r\n" : "\n"));
            SiteDescription.Load(trial);

            // Written in place, so that the file keeps its owner and rights. Until that is done, the trial is a whole copy.
            File.WriteAllBytes(site.Path, File.ReadAllBytes(trial));
            File.Delete(trial);
            return null;
        }
        catch (BadInputException)
        {
            File.Delete(trial);
            return "its present model is not written as a table under [model]";
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            return problem.Message.TrimEnd('.');
        }
    }

    [GeneratedRegex(@"^[ \t]*\[[ \t]*model[ \t]*\].*(\n(?![ \t]*\[).*)*", RegexOptions.Multiline)]
    private static partial Regex OldTable();

    [GeneratedRegex(@"^[ \t]*[^#\s]", RegexOptions.Multiline)]
    private static partial Regex LineWithText();
}
