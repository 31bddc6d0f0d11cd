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
internal sealed record Column
{
    private Column(ColumnKind kind, string name, IReadOnlyList<string> aliases)
    {
        (Kind, Name, ShownName, Aliases) = (kind, name, name, aliases);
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

    /// <summary>What the manual, the messages and --column call it.</summary>
    public string ShownName { get; private init; }

    public IReadOnlyList<string> Aliases { get; }

    public bool Required { get; private init; } = true;

    public Heading Heading { get; }

    public IReadOnlyList<Heading> AliasHeadings { get; }

    /// <summary>Headings that count only where no other names this column.</summary>
    public IReadOnlyList<Heading> LastResorts { get; private init; } = [];

    /// <summary>A column of instants or of days.</summary>
    public static Column Time(string name, params string[] aliases) => new(ColumnKind.Time, name, aliases);

    public static Column Number(string name, params string[] aliases) => new(ColumnKind.Number, name, aliases);

    public static Column Text(string name, params string[] aliases) => new(ColumnKind.Text, name, aliases);

    public Column Optional() => this with { Required = false };

    public Column ShownAs(string name) => this with { ShownName = name };

    public Column OrElse(params string[] headings) => this with { LastResorts = [.. headings.Select(Heading.Of)] };

    public bool IsCalled(string name) =>
        name.Equals(Name, StringComparison.OrdinalIgnoreCase) || name.Equals(ShownName, StringComparison.OrdinalIgnoreCase);
}
