using static FcrController.Reports.PlotDrawing;

namespace FcrController.Reports;

/// <summary>Amounts by month or another category: a stack of parts, gains above zero and costs below, and a mark at their sum.</summary>
internal sealed class BarPlot(string title, string unit, IReadOnlyList<string> categories, string sumName)
{
    private const double Height = 280, Bottom = Height - 26, WidestBar = 70;
    private const int MostLabels = 12;

    private readonly List<(string Name, PlotColour Colour, double[] Values)> parts = [];

    private double Slot => (Right - Left) / categories.Count;

    /// <param name="values">One for each category.</param>
    public BarPlot Part(string name, PlotColour colour, IEnumerable<double> values)
    {
        parts.Add((name, colour, [.. values]));
        return this;
    }

    public void Write(Markup page)
    {
        var stacks = categories.Select((_, index) => parts.ConvertAll(part => part.Values[index])).ToList();
        var axis = ValueAxis.Around(
            stacks.Min(stack => stack.Where(value => value < 0).Sum()), stacks.Max(stack => stack.Where(value => value > 0).Sum()), 7);
        page.Add($"<figure><figcaption>{title}</figcaption>\n")
            .Add($"<svg class='plot' viewBox='0 0 {Width} {Height}' role='img' aria-label='{title}'>\n");
        DrawValueAxis(page, axis, unit, Bottom);
        for (var index = 0; index < stacks.Count; index++)
        {
            DrawStack(page, axis, index);
        }

        page.Add($"</svg>\n<div class='legend'>");
        foreach (var (name, colour, _) in parts)
        {
            page.Add($"<span><svg width='16' height='11'><rect width='16' height='11' fill='{Ink(colour)}'/></svg>{name}</span>");
        }

        page.Add($"<span><svg width='24' height='10'><path d='M0 5H24' {SumStroke()}/></svg>{sumName}</span></div>\n</figure>\n");
    }

    private static Markup SumStroke() => new Markup().Add($"stroke='{Ink(PlotColour.Black)}' stroke-width='2.5'");

    private void DrawStack(Markup page, ValueAxis axis, int index)
    {
        var (middle, width) = (Left + (Slot * (index + 0.5)), Math.Min(Slot * 0.6, WidestBar));
        double above = 0, below = 0;
        foreach (var (name, colour, values) in parts)
        {
            var value = values[index];
            var (low, high) = value >= 0 ? (above, above + value) : (below + value, below);
            (above, below) = (Math.Max(above, high), Math.Min(below, low));
            var (top, foot) = (Y(axis, high, Bottom), Y(axis, low, Bottom));
            page.Add($"<rect class='bar' x='{middle - (width / 2)}' y='{top}' width='{width}' height='{foot - top}' fill='{Ink(colour)}'>")
                .Add($"<title>{name}, {categories[index]}: {Show.Quantity(value, 0, unit)}</title></rect>\n");
        }

        page.Add($"<path d='M{middle - (width * 0.65)} {Y(axis, above + below, Bottom)}h{width * 1.3}' {SumStroke()}/>\n");
        if (index % (int)Math.Ceiling(categories.Count / (double)MostLabels) == 0)
        {
            page.Add($"<text x='{middle}' y='{Bottom + 18}' text-anchor='middle'>{categories[index]}</text>\n");
        }
    }
}
