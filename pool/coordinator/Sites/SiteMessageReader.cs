using System.Buffers;
using System.Text.Json;
using FcrController.Core;
using FcrController.Core.EliaTests;
using FcrController.Core.Schedules;
using FcrController.Site;
using FcrController.Site.Commands;
using FcrController.Site.Messages;
using FcrController.Site.Meters;

namespace FcrController.Pool.Sites;

/// <summary>Reads what a site publishes. Nothing in it is trusted: every size, time and number is checked against a limit.</summary>
internal static class SiteMessageReader
{
    /// <summary>Room for a status with a hundred alarms.</summary>
    public const int MostBytes = 64 * 1024;

    /// <summary>How far a site's clock may be ahead of the pool's.</summary>
    public const int MostAheadMs = Contract.TimeStepMs;

    private const long DayMs = 86_400_000;
    private const double MostMw = 1_000;
    private const double MostMwh = 100_000;
    private const int LongestText = 300;
    private const int MostAlarms = 32;

    private static readonly Dictionary<string, OperatingMode> Modes = Enum.GetValues<OperatingMode>().ToDictionary(Names.Of);
    private static readonly Dictionary<string, BandState> Bands = Enum.GetValues<BandState>().ToDictionary(Names.Of);
    private static readonly Dictionary<string, TestPhase> Phases = Enum.GetValues<TestPhase>().ToDictionary(Names.Of);
    private static readonly Dictionary<string, CommandStatus> Statuses = Enum.GetValues<CommandStatus>().ToDictionary(Names.Of);

    /// <summary>Null for a message that the pool has no use for, such as the echo of its own command.</summary>
    public static SiteMessage? Read(ReadOnlySpan<char> subtopic, ReadOnlySequence<byte> payload, long nowUtcMs)
    {
        Func<JsonElement, long, SiteMessage?>? read = subtopic switch
        {
            "record" => ReadRecord,
            "status" => (json, _) => ReadStatus(json),
            "ack" => (json, _) => ReadAcknowledgement(json),
            "block" => ReadBlock,
            "test" => (json, _) => ReadTest(json),
            _ => null,
        };
        if (read is null)
        {
            return null;
        }

        if (payload.Length > MostBytes)
        {
            return new Discarded(Defect.Oversized);
        }

        try
        {
            using var document = JsonDocument.Parse(payload);
            return read(document.RootElement, nowUtcMs);
        }
        catch (Exception problem) when (problem is JsonException or FormatException or InvalidOperationException or KeyNotFoundException)
        {
            return new Discarded(Defect.Malformed);
        }
    }

    private static SiteMessage ReadRecord(JsonElement json, long nowUtcMs)
    {
        var timeUtcMs = Time(json, "time_utc");
        if (timeUtcMs > nowUtcMs + MostAheadMs)
        {
            return new Discarded(Defect.FutureDated);
        }

        const double WidestHz = FrequencyMeter.WidestDeviationMhz / 1_000.0;
        var frequencyMhz = Rounded(json, "frequency_hz", 50 - WidestHz, 50 + WidestHz, 1e3);
        var record = new SiteRecord
        {
            TimeUtcMs = Whole.DivideRounded(timeUtcMs, Contract.TimeStepMs) * Contract.TimeStepMs,
            DeviationMhz = frequencyMhz == Unknown.Value ? Unknown.Value : frequencyMhz - Contract.NominalMhz,
            Alert = Rounded(json, "alert", 0, 1, 1) == 1,
            WeightPpm = Math.Max(Rounded(json, "weight", 0, 1, 1e6), 0),
            VolumeW = Required(Rounded(json, "fcr_volume_mw", 0, MostMw, 1e6)),
            AvailableW = Rounded(json, "available_mw", 0, MostMw, 1e6),
            RequestedW = Watts(json, "fcr_requested_mw"),
            SetpointW = Watts(json, "setpoint_mw"),
            MeasuredW = Watts(json, "dp_measured_mw"),
            ChargeDischargeW = Watts(json, "dp_ch_dch_mw"),
            BaselineW = Watts(json, "baseline_mw"),
            DeliversFcr = Required(Rounded(json, "dp_fcr", 0, 1, 1)) == 1,
            SocPpm = Rounded(json, "soc_percent", 0, 100, 1e4),
            UpwardJ = Joules(json, "upward_mwh"),
            DownwardJ = Joules(json, "downward_mwh"),
            Band = Text(json, "band") is { } band ? Bands[band] : BandState.Inside,
            TestPhase = Text(json, "test_phase") is { } phase ? Phases[phase] : TestPhase.None,
            Mode = Text(json, "mode") is { } mode ? Modes[mode] : OperatingMode.Normal,
            ClockTrusted = Member(json, "clock_trusted")?.GetBoolean() ?? true,
            InService = Member(json, "in_service")?.GetBoolean() ?? true,
        };
        return new StepReport(record);
    }

    private static StatusReport ReadStatus(JsonElement json) => new(
        json.GetProperty("online").GetBoolean(),
        [.. Member(json, "alarms")?.EnumerateArray().Select(alarm => Text(alarm, "name")).OfType<string>().Distinct()
            .Take(MostAlarms) ?? []],
        Member(json, "frequency_from")?.GetString());

    /// <summary>One without an id answers somebody else's unreadable command.</summary>
    private static Acknowledgement? ReadAcknowledgement(JsonElement json) => Text(json, "id") is { } id
        ? new Acknowledgement(id, new CommandResult(Statuses[Text(json, "status") ?? ""], Text(json, "message") ?? ""))
        : null;

    private static TestReport? ReadTest(JsonElement json) => json.GetProperty("event").GetString() == "test_ended"
        ? new TestReport(Time(json, "start"), Text(json, "ending") ?? throw new FormatException())
        : null;

    private static SiteMessage? ReadBlock(JsonElement json, long nowUtcMs)
    {
        if (json.GetProperty("event").GetString() != "block_ordered")
        {
            return null;
        }

        var block = new BlockOrder(Time(json, "time_utc"), Time(json, "start"), Required(Watts(json, "mw")));
        if (!QuarterHour.IsBoundary(block.StartUtcMs))
        {
            return new Discarded(Defect.Malformed);
        }

        // A site's lead time is at most a day.
        var isFuture = block.OrderedUtcMs > nowUtcMs + MostAheadMs || block.StartUtcMs > nowUtcMs + DayMs + (2 * Contract.QuarterHourMs);
        return isFuture ? new Discarded(Defect.FutureDated) : block;
    }

    private static JsonElement? Member(JsonElement json, string name) =>
        json.TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null ? value : null;

    private static string? Text(JsonElement json, string name) =>
        Member(json, name)?.GetString() is { } text ? text[..Math.Min(text.Length, LongestText)] : null;

    private static long Time(JsonElement json, string name) => json.GetProperty(name).GetDateTimeOffset().ToUnixTimeMilliseconds();

    private static int Required(int value) => value != Unknown.Value ? value : throw new FormatException();

    private static int Watts(JsonElement json, string name) => Rounded(json, name, -MostMw, MostMw, 1e6);

    private static int Rounded(JsonElement json, string name, double lowest, double highest, double scale) =>
        Number(json, name, lowest, highest) is { } value ? (int)Math.Round(value * scale) : Unknown.Value;

    private static long Joules(JsonElement json, string name) =>
        Number(json, name, 0, MostMwh) is { } mwh ? (long)Math.Round(mwh * 3.6e9) : Unknown.Wide;

    private static double? Number(JsonElement json, string name, double lowest, double highest) => Member(json, name)?.GetDouble() switch
    {
        null => null,
        var value when value >= lowest && value <= highest => value,
        _ => throw new FormatException(),
    };
}
