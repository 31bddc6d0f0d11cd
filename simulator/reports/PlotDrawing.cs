namespace FcrController.Reports;

/// <summary>Draws a <see cref="TimePlot"/> as inline SVG.</summary>
internal sealed class PlotDrawing
{
    public const double Width = 900, Left = 64, Right = Width - 28, Top = 10, AxisHeight = 42;

    private const double NarrowestSpan = 1.5;

    private readonly Markup page;
    private readonly TimePlot plot;
    private readonly long fromTicks, toTicks;
    private readonly ValueAxis values;

    private PlotDrawing(Markup page, TimePlot plot, List<PlotPoint> points)
    {
        (this.page, this.plot) = (page, plot);
        var times = points.Select(point => point.Ticks)
            .Concat(plot.Spans.SelectMany(span => new[] { span.FromTicks, span.ToTicks }))
            .Concat(new[] { plot.From?.UtcTicks, plot.To?.UtcTicks }.OfType<long>())
            .ToList();
        fromTicks = times.Min();
        toTicks = Math.Max(times.Max(), fromTicks + TimeSpan.TicksPerSecond);
        values = ValueAxis.Around(
            Math.Min(points.Min(point => point.Value), plot.Lowest ?? double.MaxValue),
            Math.Max(points.Max(point => point.Value), plot.Highest ?? double.MinValue),
            intervals: Math.Max(3, plot.Height / 35));
    }

    private double Bottom => plot.Height - AxisHeight;

    public static void Write(Markup page, TimePlot plot)
    {
        var series = plot.Lines.Select(line => line.Series).Concat(plot.Bands.SelectMany(band => new[] { band.Lower, band.Upper }));
        var points = series.SelectMany(one => one.Runs()).SelectMany(run => run).ToList();
        page.Add($"<figure><figcaption>{plot.Title}</figcaption>\n");
        if (points.Count == 0)
        {
            page.Add($"<p class='note'>There is no data to plot.</p>\n");
        }
        else
        {
            new PlotDrawing(page, plot, points).Draw();
        }

        page.Add($"</figure>\n");
    }

    /// <summary>Chosen to stay apart for colour-blind readers.</summary>
    public static string Ink(PlotColour colour) => colour switch
    {
        PlotColour.Blue => "#0b6fc2",
        PlotColour.Black => "#1b2430",
        PlotColour.Orange => "#e08a00",
        PlotColour.Green => "#009e73",
        PlotColour.Purple => "#a4509b",
        PlotColour.Red => "#d6301f",
        _ => "#8590a0",
    };

    public static double Y(ValueAxis axis, double value, double bottom) =>
        bottom - ((bottom - Top) * Math.Clamp((value - axis.Lowest) / (axis.Highest - axis.Lowest), 0, 1));

    public static void DrawValueAxis(Markup page, ValueAxis axis, string unit, double bottom)
    {
        foreach (var (value, label) in axis.Marks)
        {
            page.Add($"<path d='M{Left} {Y(axis, value, bottom)}H{Right}' stroke='{(value == 0 ? "#aab3bf" : "#e0e4ea")}'/>")
                .Add($"<text x='{Left - 7}' y='{Y(axis, value, bottom) + 4}' text-anchor='end'>{label}</text>\n");
        }

        page.Add($"<text transform='translate(12 {(Top + bottom) / 2}) rotate(-90)' text-anchor='middle'>{unit}</text>\n");
    }

    private static Markup Stroke(PlotLine line) =>
        new Markup().Add($"fill='none' stroke='{Ink(line.Colour)}' stroke-width='1.5' stroke-dasharray='{(line.Dashed ? "5 4" : "none")}'");

    private static Markup Wash(PlotColour colour) => new Markup().Add($"fill='{Ink(colour)}' fill-opacity='.2'");

    private static IEnumerable<PlotPoint> Outline(List<PlotPoint> run, bool stepped) =>
        stepped ? run.SelectMany((point, index) => new[] { point with { Value = run[Math.Max(index - 1, 0)].Value }, point }) : run;

    private void Draw()
    {
        page.Add($"<svg class='plot' viewBox='0 0 {Width} {plot.Height}' role='img' aria-label='{plot.Title}' ")
            .Add($"stroke-linejoin='round' stroke-linecap='round'>\n");
        DrawAxes();
        plot.Bands.ForEach(DrawBand);
        var spanGroups = plot.Spans.GroupBy(span => (span.Name, span.Colour)).ToList();
        spanGroups.ForEach(group => DrawSpans(group, group.Key.Colour));
        plot.Lines.ForEach(DrawLine);
        page.Add($"</svg>\n<div class='legend'>");
        foreach (var line in plot.Lines.DistinctBy(line => (line.Name, line.Colour)).Where(line => line.Name.Length > 0))
        {
            page.Add($"<span><svg width='24' height='10'><path d='M0 5H24' {Stroke(line)}/></svg>{line.Name}</span>");
        }

        foreach (var (name, colour) in plot.Bands.Select(band => (band.Name, band.Colour)).Concat(spanGroups.Select(group => group.Key)))
        {
            page.Add($"<span><svg width='16' height='11'><rect width='16' height='11' {Wash(colour)}/></svg>{name}</span>");
        }

        page.Add($"</div>\n");
    }

    private void DrawAxes()
    {
        var times = plot.Origin is { } origin ? TimeAxis.Elapsed(fromTicks, toTicks, origin.UtcTicks)
            : plot.InBrusselsTime ? TimeAxis.Brussels(fromTicks, toTicks)
            : TimeAxis.Utc(fromTicks, toTicks);
        foreach (var (ticks, label) in times.Marks)
        {
            page.Add($"<path d='M{X(ticks)} {Top}V{Bottom + 4}' stroke='#e9ecf0'/>")
                .Add($"<text x='{X(ticks)}' y='{Bottom + 18}' text-anchor='middle'>{label}</text>\n");
        }

        DrawValueAxis(page, values, plot.Unit, Bottom);
        page.Add($"<text x='{Right}' y='{Bottom + 36}' text-anchor='end'>{times.Caption}</text>\n");
    }

    private void DrawLine(PlotLine line)
    {
        page.Add($"<path class='series' {Stroke(line)} d='");

        // The closing stroke of no length makes a lone sample show as a dot.
        line.Series.Runs().ForEach(run => DrawPath(Outline(run, line.Stepped)).Add($"h0"));
        page.Add($"'/>\n");
    }

    private void DrawBand(PlotBand band)
    {
        List<List<PlotPoint>> lower = band.Lower.Runs(), upper = band.Upper.Runs();
        if (lower.Count != upper.Count)
        {
            (lower, upper) = ([[.. lower.SelectMany(run => run)]], [[.. upper.SelectMany(run => run)]]);
        }

        page.Add($"<path class='band' {Wash(band.Colour)} d='");
        foreach (var (below, above) in lower.Zip(upper))
        {
            DrawPath(Outline(below, band.Stepped).Concat(Outline(above, band.Stepped).Reverse())).Add($"z");
        }

        page.Add($"'/>\n");
    }

    /// <summary>Spans that touch on the page are drawn as one, which bounds the size of the drawing.</summary>
    private void DrawSpans(IEnumerable<PlotSpan> spans, PlotColour colour)
    {
        List<(double From, double To)> merged = [];
        foreach (var span in spans.OrderBy(span => span.FromTicks))
        {
            double from = X(span.FromTicks), to = Math.Max(X(span.ToTicks), from + NarrowestSpan);
            if (merged.Count > 0 && from <= merged[^1].To)
            {
                merged[^1] = (merged[^1].From, Math.Max(merged[^1].To, to));
            }
            else
            {
                merged.Add((from, to));
            }
        }

        foreach (var (from, to) in merged)
        {
            page.Add($"<rect class='span' x='{from}' y='{Top}' width='{to - from}' height='{Bottom - Top}' {Wash(colour)}/>")
                .Add($"<rect x='{from}' y='{Top - 4}' width='{to - from}' height='4' fill='{Ink(colour)}'/>\n");
        }
    }

    private Markup DrawPath(IEnumerable<PlotPoint> points)
    {
        (double X, double Y)? previous = null;
        foreach (var point in points)
        {
            var here = (X: Math.Round(X(point.Ticks), 1), Y: Math.Round(Y(point.Value), 1));
            if (here != previous)
            {
                page.Add($"{(previous is null ? "M" : " ")}{here.X},{here.Y}");
            }

            previous = here;
        }

        return page;
    }

    private double X(long ticks) => Left + ((Right - Left) * (ticks - fromTicks) / (toTicks - fromTicks));

    private double Y(double value) => Y(values, value, Bottom);
}
