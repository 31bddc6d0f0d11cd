using FcrController.Tables.Layout;

namespace FcrController.Tables;

internal enum ColumnKind
{
    Time,
    Number,
    Text,
}

/// <summary>
/// A column that a caller looks for. Names match whatever their case, accents and punctuation, and with or without a unit or a time
/// zone at the end. Where the name ends in a unit, such as _mw, a column headed in kW is converted.
/// </summary>
internal sealed class Column
{
    private Column(ColumnKind kind, string name, IReadOnlyList<string> aliases, bool required)
    {
        (Kind, Name, Aliases, Required) = (kind, name, aliases, required);
        Heading = Heading.Of(name);
        AliasHeadings = [.. aliases.Select(Heading.Of)];
    }

    public static Column TimeUtc { get; } = Time(
        "time_utc", "timestamp", "datetime", "date", "ts", "t", "dtm", "unix", "unix time", "epoch", "measurement time",
        "horodatage", "horodate", "heure", "temps", "date heure", "date et heure", "tijd", "tijdstip", "tijdstempel", "uur", "datum",
        "datum tijd", "datum en tijd", "zeit", "uhrzeit", "zeitstempel", "zeitpunkt", "datum zeit", "datum uhrzeit", "date and time");

    public static Column FrequencyHz { get; } = Number(
        "frequency_hz", "freq", "f", "hz", "grid frequency", "actual frequency", "measured frequency", "mains frequency",
        "system frequency", "fréquence", "fréquence retenue", "fréquence réseau", "fréquence mesurée", "frequentie", "netfrequentie",
        "gemeten frequentie", "frequenz", "netzfrequenz");

    public static Column Start { get; } =
        Time("start", "from", "begin", "début", "de", "du", "van", "vanaf", "aanvang", "beginn", "von", "anfang");

    public static Column End { get; } = Time("end", "to", "until", "stop", "fin", "à", "au", "tot", "einde", "eind", "ende", "bis");

    public static Column Day { get; } = Time(
        "day", "date", "delivery day", "delivery date", "jour", "date de livraison", "dag", "datum", "leveringsdag", "tag", "liefertag");

    public static Column Mw { get; } =
        Number("mw", "volume", "power", "capacity", "fcr", "fcr volume", "puissance", "vermogen", "leistung", "volumen", "menge");

    public ColumnKind Kind { get; }

    public string Name { get; }

    public IReadOnlyList<string> Aliases { get; }

    public bool Required { get; }

    public Heading Heading { get; }

    public IReadOnlyList<Heading> AliasHeadings { get; }

    /// <summary>A column of instants or of days.</summary>
    public static Column Time(string name, params string[] aliases) => new(ColumnKind.Time, name, aliases, required: true);

    public static Column Number(string name, params string[] aliases) => new(ColumnKind.Number, name, aliases, required: true);

    public static Column Text(string name, params string[] aliases) => new(ColumnKind.Text, name, aliases, required: true);

    public Column Optional() => new(Kind, Name, Aliases, required: false);
}
