using System.Text.Json;

namespace FcrController.Pool.Tests.World;

/// <summary>A site as the manual's page on telemetry describes it. It shares no code with fcrd or the pool.</summary>
internal sealed class ModelSite(string name, double ratingMw = 1) : SimulatedSite(name, ratingMw)
{
    private readonly HashSet<string> seenIds = [];
    private long alarmRightAtMs;
    private bool powerShort;

    /// <summary>As release 0.1.0, its records have no available_mw.</summary>
    public bool IsOldRelease { get; init; }

    public bool Tripped { get; set; }

    public bool InService { get; set; } = true;

    public bool TakesCommands { get; set; } = true;

    /// <summary>The fcr_mw of its own site file.</summary>
    public double OwnRatingMw { get; set; } = ratingMw;

    public double PowerLimitMw { get; set; } = 1.25 * ratingMw;

    public double UpwardMwh { get; set; } = ratingMw;

    /// <summary>The grid is far enough off for a low SoC to be no fault of the site's.</summary>
    public bool InGridEvent { get; set; }

    public int DeviationMhz { get; set; } = -100;

    public string? MeterTopic { get; set; }

    public List<(long StartMs, long EndMs, double Mw)> Schedule { get; set; } = [];

    /// <summary>Every schedule that it has applied, by id, with the volume then before and after.</summary>
    public List<(string Id, long AtMs, double BeforeMw, double AfterMw)> Applied { get; } = [];

    public List<string> Commands { get; } = [];

    /// <summary>What it can give both ways for 25 minutes.</summary>
    public double HoldableMw => Tripped || !InService ? 0 : Math.Min(RatingMw, Math.Min(PowerLimitMw, UpwardMwh * 60 / 25));

    public double VolumeMw(long utcMs) => Schedule.Find(period => period.StartMs <= utcMs && utcMs < period.EndMs).Mw;

    public double DeliveredMw(long utcMs) => Math.Min(VolumeMw(utcMs), HoldableMw);

    public override void Greet() => Publish("status", JsonSerializer.Serialize(
        new { online = true, frequency_from = MeterTopic, alarms = powerShort ? new[] { new { name = "power_short" } } : [] }));

    public override void Tick(long utcMs)
    {
        var isShort = !Tripped && InService && PowerLimitMw < VolumeMw(utcMs);
        if (isShort == powerShort)
        {
            alarmRightAtMs = utcMs;
        }
        else if (utcMs - alarmRightAtMs > (powerShort ? 2_000 : 3_000))
        {
            powerShort = isShort;
            Greet();
        }

        if (utcMs % 2_000 == 0)
        {
            Publish("record", Record(utcMs));
        }
    }

    public string Record(long utcMs)
    {
        var (volumeMw, works) = (VolumeMw(utcMs), !Tripped && InService);
        var requestedMw = volumeMw * Math.Clamp(-DeviationMhz / 200.0, -1, 1);
        var available = IsOldRelease ? "" : $"\"available_mw\":{(works ? PowerLimitMw : 0)},";
        var mode = !works ? "unavailable" : volumeMw > 0 ? "normal" : "idle";
        var band = UpwardMwh * 60 / 25 >= volumeMw ? "inside" : InGridEvent || !works ? "excused" : "violated";
        return $$"""
            {"time_utc":"{{Iso(utcMs)}}","frequency_hz":{{(50_000 + DeviationMhz) / 1e3}},"alert":0,"weight":0,"fcr_volume_mw":{{volumeMw}},
            "fcr_requested_mw":{{requestedMw}},"dp_measured_mw":{{(works ? -requestedMw : 0)}},"dp_ch_dch_mw":0,{{available}}
            "dp_fcr":{{(works && volumeMw > 0 ? 1 : 0)}},"soc_percent":50,"mode":"{{mode}}",
            "band":"{{band}}","test_phase":"none","upward_mwh":{{UpwardMwh}},"downward_mwh":{{RatingMw}},"clock_trusted":true,
            "in_service":{{(InService ? "true" : "false")}}}
            """;
    }

    public override void Receive(string command, long utcMs)
    {
        if (!TakesCommands)
        {
            return;
        }

        Commands.Add(command);
        var json = JsonElement.Parse(command);
        var id = json.GetProperty("id").GetString()!;
        var (status, message) = Ms(json, "expires") <= utcMs ? ("invalid", "the command has expired.")
            : !seenIds.Add(id) ? ("conflict", "This id is repeated, so it was not run again.")
            : json.GetProperty("command").GetString() == "schedule" ? UseSchedule(id, json.GetProperty("body"), utcMs)
            : ("conflict", "This site runs no tests.");
        Publish("ack", JsonSerializer.Serialize(new { id, status, message }));
    }

    private static long Ms(JsonElement json, string name) => json.GetProperty(name).GetDateTimeOffset().ToUnixTimeMilliseconds();

    private (string, string) UseSchedule(string id, JsonElement body, long utcMs)
    {
        List<(long, long, double Mw)> periods =
            [.. body.EnumerateArray().Select(period => (Ms(period, "start"), Ms(period, "end"), period.GetProperty("mw").GetDouble()))];
        if (periods.Count > 400 || periods.Exists(period => period.Mw < 0 || period.Mw > OwnRatingMw))
        {
            return ("invalid", "mw must be from 0 to the site's fcr_mw.");
        }

        var beforeMw = VolumeMw(utcMs);
        Schedule = periods;
        Applied.Add((id, utcMs, beforeMw, VolumeMw(utcMs)));
        return ("accepted", "");
    }
}
