using System.Text;
using FcrController.CommandLine;
using FcrController.Core.Schedules;
using FcrController.Site.Messages;
using FcrController.Tables;

namespace FcrController.Shell;

/// <summary>A schedule in JSON or CSV, as the API's body. It is checked here, so that an error can name the file and the line.</summary>
internal static class ScheduleFile
{
    private const decimal HighestMw = 2_000;

    private static readonly Column Site = Column.Text("site", "site name", "delivery point").Optional();

    public static byte[] Read(string path)
    {
        var text = UserFiles.ReadText(path, CommandMessage.MostBytes);
        var isJson = text.AsSpan().TrimStart() is ['[' or '{', ..] || path.EndsWith(".json", StringComparison.OrdinalIgnoreCase);
        var body = isJson ? Encoding.UTF8.GetBytes(text) : FromTable(path);
        var error = CommandMessage.ReadBody(CommandMessage.Schedule, body, body.Length, 0).Error;
        return error is null ? body : throw BadInputException.In(path, error);
    }

    private static byte[] FromTable(string path)
    {
        // A pipe has been read already, and a file that is empty may be a download that failed.
        var file = File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path);
        if (file is not FileInfo { Exists: true, Length: > 0 })
        {
            throw BadInputException.In(path, "it is empty, or a pipe. A schedule in CSV must be a file with start, end and mw.");
        }

        var periods = Period.ReadAll(path, TableOptions.Default);
        var site = SiteNamedIn(path);
        var buffer = new MessageBuffer();
        var json = new JsonWriter(buffer).OpenList(null);
        foreach (var (index, period) in periods.Index())
        {
            Check(period, index, index > 0 ? periods[index - 1] : null);
            json.Open()
                .Time("start", period.Start.ToUnixTimeMilliseconds())
                .Time("end", period.End.ToUnixTimeMilliseconds())
                .Megawatts("mw", (int)Math.Round(period.Mw * 1_000_000));
            if (index == 0 && site is not null)
            {
                json.Text("site", site);
            }

            json.Close();
        }

        json.CloseList();
        return buffer.Bytes[..buffer.Length];
    }

    private static void Check(Period period, int index, Period? before)
    {
        if (index == CommandMessage.MostPeriods)
        {
            throw period.Error($"a schedule has at most {CommandMessage.MostPeriods} periods.");
        }

        if (!QuarterHour.IsBoundary(period.Start.ToUnixTimeMilliseconds()) || !QuarterHour.IsBoundary(period.End.ToUnixTimeMilliseconds()))
        {
            throw period.Error("a period must start and end on a quarter-hour.");
        }

        if (period.Start < before?.End)
        {
            throw period.Error($"this period overlaps the one on line {before.Line}.");
        }

        if (period.Mw is < 0 or > HighestMw)
        {
            throw period.Error($"mw must be from 0 to {HighestMw}.");
        }
    }

    private static string? SiteNamedIn(string path)
    {
        using var table = TableReader.Open(path, TableOptions.Default, Column.Start, Column.End, Column.Mw, Site);
        string? site = null;
        while (table.Read())
        {
            if (table.Text(Site) is { Length: > 0 } name && !name.Equals(site ??= name, StringComparison.OrdinalIgnoreCase))
            {
                throw table.Error("this row names another site than an earlier one does. A schedule is for one site.");
            }
        }

        return site;
    }
}
