using System.Globalization;
using FcrController.CommandLine;

namespace FcrController.Obligations;

/// <summary>How numbers and times are written in sentences.</summary>
internal static class Words
{
    public static string Plain(decimal value) => value.ToString("0.######", CultureInfo.InvariantCulture);

    public static string Mw(decimal mw) => $"{Plain(mw)} MW";

    public static string Day(DateOnly day) => day.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    /// <summary>Brussels time with its offset, which tells the two 02:00 of an October night apart.</summary>
    public static string Time(DateTimeOffset time) => BrusselsTime.ToLocal(time)
        .ToString(time.Second == 0 ? "yyyy-MM-dd'T'HH:mmzzz" : "yyyy-MM-dd'T'HH:mm:sszzz", CultureInfo.InvariantCulture);
}
