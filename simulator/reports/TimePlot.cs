namespace FcrController.Reports;

internal enum PlotColour
{
    Blue,
    Black,
    Orange,
    Green,
    Purple,
    Red,
    Grey,
}

/// <summary>What one plot shows. Series are read when the report is written, so they may still be filled after they are added.</summary>
internal sealed class TimePlot(string title, string unit)
{
    public string Title => title;

    public string Unit => unit;

    /// <summary>When set, the axis shows the time since this instant in place of UTC.</summary>
    public DateTimeOffset? Origin { get; init; }

    /// <summary>The axis shows Brussels time in place of UTC, for a report whose text does.</summary>
    public bool InBrusselsTime { get; init; }

    /// <summary>With <see cref="To"/>, the least that the time axis covers, so that plots under each other line up.</summary>
    public DateTimeOffset? From { get; init; }

    public DateTimeOffset? To { get; init; }

    /// <summary>The value axis always reaches at least this low, and further when the data does.</summary>
    public double? Lowest { get; init; }

    /// <summary>The value axis always reaches at least this high, and further when the data does.</summary>
    public double? Highest { get; init; }

    /// <summary>Of a width of 900.</summary>
    public int Height { get; init; } = 280;

    public List<PlotLine> Lines { get; } = [];

    public List<PlotBand> Bands { get; } = [];

    public List<PlotSpan> Spans { get; } = [];

    /// <summary>Joins the samples with straight lines. Without a colour, each series takes the next one.</summary>
    public TimePlot Line(string name, PlotSeries series, PlotColour? colour = null, bool dashed = false) =>
        Add(name, series, colour, dashed, stepped: false);

    /// <summary>Holds each sample until the next.</summary>
    public TimePlot Step(string name, PlotSeries series, PlotColour? colour = null, bool dashed = false) =>
        Add(name, series, colour, dashed, stepped: true);

    /// <summary>Shades the area between two series.</summary>
    public TimePlot Band(string name, PlotSeries lower, PlotSeries upper, PlotColour colour = PlotColour.Green, bool stepped = false)
    {
        Bands.Add(new PlotBand(name, lower, upper, colour, stepped));
        return this;
    }

    /// <summary>Shades a span of time. Spans of the same name and colour share an entry in the legend.</summary>
    public TimePlot Mark(string name, DateTimeOffset from, DateTimeOffset to, PlotColour colour = PlotColour.Red)
    {
        Spans.Add(new PlotSpan(name, from.UtcTicks, to.UtcTicks, colour));
        return this;
    }

    private TimePlot Add(string name, PlotSeries series, PlotColour? colour, bool dashed, bool stepped)
    {
        Lines.Add(new PlotLine(name, series, colour ?? (PlotColour)(Lines.Count % Enum.GetValues<PlotColour>().Length), dashed, stepped));
        return this;
    }
}

internal sealed record PlotLine(string Name, PlotSeries Series, PlotColour Colour, bool Dashed, bool Stepped);

internal sealed record PlotBand(string Name, PlotSeries Lower, PlotSeries Upper, PlotColour Colour, bool Stepped);

internal sealed record PlotSpan(string Name, long FromTicks, long ToTicks, PlotColour Colour);
