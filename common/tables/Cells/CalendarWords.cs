using System.Text;

namespace FcrController.Tables.Cells;

/// <summary>Months and weekdays in English, French, Dutch and German.</summary>
internal static class CalendarWords
{
    /// <summary>How the names start, with any accented letter left out.</summary>
    private static readonly string[][] Months =
    [
        ["jan"], ["feb", "fev", "fv"], ["mar", "maa", "mrt", "mr"], ["apr", "avr"], ["may", "mai", "mei"], ["jun", "juin"],
        ["jul", "juil"], ["aug", "ao"], ["sep"], ["oct", "okt"], ["nov"], ["dec", "dez", "dc"],
    ];

    /// <summary>From Sunday. Where two days start alike, as "di" does in Dutch and French, the earlier language has it.</summary>
    private static readonly string[][] Weekdays =
    [
        ["sunday", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday"],
        ["zondag", "maandag", "dinsdag", "woensdag", "donderdag", "vrijdag", "zaterdag"],
        ["sonntag", "montag", "dienstag", "mittwoch", "donnerstag", "freitag", "samstag"],
        ["dimanche", "lundi", "mardi", "mercredi", "jeudi", "vendredi", "samedi"],
    ];

    /// <summary>From 1; 0 if these lower-case letters name none.</summary>
    public static int Month(ReadOnlySpan<char> letters)
    {
        for (var month = 0; month < Months.Length; month++)
        {
            foreach (var start in Months[month])
            {
                if (letters.StartsWith(start))
                {
                    return month + 1;
                }
            }
        }

        return 0;
    }

    /// <summary>The day whose name is, or starts with, this word.</summary>
    public static DayOfWeek? Weekday(ReadOnlySpan<byte> word)
    {
        foreach (var week in Weekdays)
        {
            for (var day = 0; day < week.Length; day++)
            {
                if (word.Length <= week[day].Length && Ascii.EqualsIgnoreCase(word, week[day].AsSpan(0, word.Length)))
                {
                    return (DayOfWeek)day;
                }
            }
        }

        return null;
    }
}
