using System.Text;
using System.Text.RegularExpressions;

namespace FcrController.Reports;

/// <summary>
/// One self-contained, printable HTML page: the verdict, then whatever is added, in that order. Every string is taken as text.
/// </summary>
internal sealed partial class Report(string title, Verdict verdict)
{
    private readonly List<Action<Markup>> blocks = [];
    private readonly List<Figure> figures = [];

    public string Title { get; set; } = title;

    /// <summary>A line under the title: the site, the files, the period.</summary>
    public string Subtitle { get; set; } = "";

    public Verdict Verdict { get; set; } = verdict;

    public Report Section(string heading) => Add(page => page.Add($"<h2>{heading}</h2>\n"));

    public Report Paragraph(string text) => Add(page => page.Add($"<p>{text}</p>\n"));

    /// <summary>A paragraph set apart: a caveat, or a reading of the contract.</summary>
    public Report Note(string text) => Add(page => page.Add($"<p class='note'>{text}</p>\n"));

    public Report List(params IEnumerable<string> items)
    {
        var list = items.ToList();
        return Add(page => WriteList(page, list));
    }

    /// <summary>A link to a file beside the report. The name is never taken for an address elsewhere.</summary>
    public Report FileLink(string fileName, string description) =>
        Add(page => page.Add($"<p><a href='./{Uri.EscapeDataString(fileName)}'>{fileName}</a>: {description}</p>\n"));

    /// <summary>A table of named values. These also make up the readable summary.</summary>
    public Report Figures(params IEnumerable<Figure> rows)
    {
        var added = rows.ToList();
        figures.AddRange(added);
        return Add(page => WriteFigures(page, added));
    }

    public Report Table(IReadOnlyList<string> headers, IEnumerable<IReadOnlyList<string>> rows) =>
        Table(headers, rows.Select(cells => new TableRow(cells)));

    /// <summary>Columns that hold only numbers, with or without a unit, are aligned to the right.</summary>
    public Report Table(IReadOnlyList<string> headers, IEnumerable<TableRow> rows)
    {
        var added = rows.ToList();
        return added.TrueForAll(row => row.Cells.Count == headers.Count)
            ? Add(page => WriteTable(page, headers, added))
            : throw new ArgumentException("Every row needs one cell for each header.", nameof(rows));
    }

    public Report Plot(TimePlot plot) => Add(page => PlotDrawing.Write(page, plot));

    public Report Plot(BarPlot plot) => Add(plot.Write);

    /// <summary>A drawing of a kind that only one report has.</summary>
    public Report Drawing(Action<Markup> draw) => Add(draw);

    public string ToHtml()
    {
        var page = new Markup();
        page.Add($"<!DOCTYPE html>\n<html lang='en'>\n<head>\n<meta charset='utf-8'>\n<title>{Title}</title>\n")
            .Add($"<meta name='viewport' content='width=device-width, initial-scale=1'>\n")
            .Add($"<meta http-equiv='Content-Security-Policy' content=\"default-src 'none'; style-src 'unsafe-inline'\">\n")
            .Add($"<style>\n{ReportStyle.Sheet()}</style>\n</head>\n<body>\n<main>\n")
            .Add($"<header><h1>{Title}</h1><p>{Subtitle}</p></header>\n")
            .Add($"<section class='verdict {Verdict.Kind.ToString()}'><span class='label'>{Verdict.Label}</span>\n")
            .Add($"<p class='headline'>{Verdict.Headline}</p>\n");
        WriteList(page, Verdict.Reasons);
        page.Add($"</section>\n");
        blocks.ForEach(write => write(page));
        var version = typeof(Report).Assembly.GetName().Version?.ToString(3);
        return page.Add($"<footer>FcrController {version}</footer>\n</main>\n</body>\n</html>\n").ToString();
    }

    /// <summary>The verdict and the figures, for a terminal.</summary>
    public string ToSummary()
    {
        var text = new StringBuilder().AppendLine(Title);
        text.AppendLine(Verdict.Kind == VerdictKind.Neutral ? Verdict.Headline : $"{Verdict.Label.ToUpperInvariant()}: {Verdict.Headline}");
        foreach (var reason in Verdict.Reasons)
        {
            text.Append("  - ").AppendLine(reason);
        }

        if (figures.Count > 0)
        {
            text.AppendLine();
            var width = figures.Max(figure => figure.Name.Length) + 2;
            figures.ForEach(figure => text.Append("  ").Append(figure.Name.PadRight(width)).AppendLine(figure.Value));
        }

        return text.ToString();
    }

    public void Save(string path)
    {
        var html = ToHtml();
        OutputFile.CreateFolderFor(path);
        File.WriteAllText(path, html);
    }

    private static void WriteList(Markup page, IReadOnlyList<string> items)
    {
        if (items.Count == 0)
        {
            return;
        }

        page.Add($"<ul>\n");
        foreach (var item in items)
        {
            page.Add($"<li>{item}</li>\n");
        }

        page.Add($"</ul>\n");
    }

    private static void WriteFigures(Markup page, List<Figure> rows)
    {
        var annexHeader = rows.Exists(row => row.Annex.Length > 0) ? "Annex" : "";
        page.Add($"<table class='figures'><thead><tr><th>Figure</th><th class='value'>Value</th><th>{annexHeader}</th></tr></thead>\n");
        rows.ForEach(
            row => page.Add($"<tr><td>{row.Name}</td><td class='value'>{row.Value}</td><td class='annex'>{row.Annex}</td></tr>\n"));
        page.Add($"</table>\n");
    }

    private static void WriteTable(Markup page, IReadOnlyList<string> headers, List<TableRow> rows)
    {
        var classes = headers.Select((_, column) => ClassOf(rows.ConvertAll(row => row.Cells[column]))).ToList();
        page.Add($"<div class='wide'><table><thead><tr>");
        foreach (var (header, columnClass) in headers.Zip(classes))
        {
            page.Add($"<th class='{columnClass}'>{header}</th>");
        }

        page.Add($"</tr></thead>\n");
        foreach (var row in rows)
        {
            page.Add($"<tr class='{(row.Marked ? "marked" : "")}'>");
            foreach (var (cell, columnClass) in row.Cells.Zip(classes))
            {
                page.Add($"<td class='{columnClass}'>{cell}</td>");
            }

            page.Add($"</tr>\n");
        }

        page.Add($"</table></div>\n");
    }

    private static string ClassOf(List<string> cells) =>
        cells.TrueForAll(Numeric().IsMatch) ? "number" : cells.TrueForAll(DateOrTime().IsMatch) ? "date" : "";

    [GeneratedRegex(@"^(–?|\d{4}-\d\d-\d\d.{0,20})$")]
    private static partial Regex DateOrTime();

    [GeneratedRegex(@"^(–?|[-+−]?\d[\d.,]*( \S+)?)$")]
    private static partial Regex Numeric();

    private Report Add(Action<Markup> block)
    {
        blocks.Add(block);
        return this;
    }
}
