using FcrController.Core;
using FcrController.Core.Schedules;

namespace FcrController.Site.Messages;

/// <summary>Reads a list of periods, one at a time.</summary>
internal sealed class PeriodsReader
{
    /// <summary>As <c>{"start":"2026-03-01","end":"2026-03-02","mw":1}</c>.</summary>
    private const int ShortestPeriodBytes = 48;

    private readonly string[] keys = ["start", "end", "mw", "site"];
    private readonly JsonReader json;
    private readonly int mostPeriods;
    private readonly Timetable table;
    private bool ended;

    public PeriodsReader(JsonReader json, int messageBytes, int mostPeriods)
    {
        this.json = json;
        this.mostPeriods = mostPeriods;
        table = new Timetable(Whole.Min(messageBytes / ShortestPeriodBytes, mostPeriods));
        json.Open('[', "a list in [ ] of objects with start, end and mw");
    }

    /// <summary>The site that the periods name; null if none does.</summary>
    public string? Site { get; private set; }

    /// <summary>False if the list had ended.</summary>
    public bool ReadNext()
    {
        ended = ended || !json.NextItem();
        if (!ended)
        {
            ReadPeriod();
        }

        return !ended;
    }

    public Timetable ReadRest()
    {
        while (!ended)
        {
            ReadNext();
        }

        return table;
    }

    private void ReadPeriod()
    {
        long startUtcMs = 0, endUtcMs = 0;
        var powerW = 0;
        var fields = new JsonFields(json, keys);
        while (fields.Next(required: 3))
        {
            var key = json.Name;
            if (key == "start")
            {
                startUtcMs = json.ReadTime();
            }
            else if (key == "end")
            {
                endUtcMs = json.ReadTime();
            }
            else if (key == "mw")
            {
                powerW = fields.ReadMegawattsAsW();
            }
            else
            {
                ReadSite();
            }
        }

        if (json.Error == null)
        {
            Add(startUtcMs, endUtcMs, powerW);
        }
    }

    private void ReadSite()
    {
        var site = json.ReadText();
        Site ??= site;
        if (site != Site)
        {
            Fail("names another site than an earlier one does.");
        }
    }

    private void Add(long startUtcMs, long endUtcMs, int powerW)
    {
        if (table.Count == mostPeriods)
        {
            Fail("is one too many.");
        }
        else if (!QuarterHour.IsBoundary(startUtcMs) || !QuarterHour.IsBoundary(endUtcMs))
        {
            Fail("must start and end on a quarter-hour.");
        }
        else if (endUtcMs <= startUtcMs)
        {
            Fail("must end after it starts.");
        }
        else if (!table.TryAdd(startUtcMs, endUtcMs, powerW))
        {
            Fail("overlaps an earlier one.");
        }
    }

    private void Fail(string problem) => json.Fail("period " + (table.Count + 1).ToString() + " " + problem);
}
