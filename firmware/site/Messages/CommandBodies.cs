using FcrController.Core;
using FcrController.Core.EliaTests;
using FcrController.Site.Commands;

namespace FcrController.Site.Messages;

/// <summary>Reads the bodies that are one JSON object.</summary>
internal static class CommandBodies
{
    private const int DefaultSetpointMs = 60_000;

    public static SiteCommand ReadTest(JsonReader json, long nowUtcMs)
    {
        string[] kinds = [Names.Of(TestKind.Prequalification), Names.Of(TestKind.Capacity), Names.Of(TestKind.Energy)];
        long signalUtcMs = Unknown.Wide, startUtcMs = 0;
        int kind = 0, volumeW = 0, restMs = Contract.PrequalificationRestMs;
        var upward = true;
        var fields = new JsonFields(json, ["kind", "start", "mw", "signal", "direction", "rest_seconds"]);
        while (fields.Next(required: 3))
        {
            switch (json.Name)
            {
                case "kind":
                    kind = fields.ReadChoice(kinds);
                    break;
                case "start":
                    startUtcMs = json.ReadTime();
                    break;
                case "mw":
                    volumeW = fields.ReadMegawattsAsW();
                    break;
                case "signal":
                    signalUtcMs = json.ReadTime();
                    break;
                case "direction":
                    upward = fields.ReadChoice(["up", "down"]) == 0;
                    break;
                default:
                    restMs = fields.ReadSecondsAsMs();
                    break;
            }
        }

        var test = new TestRequest
        {
            Kind = (TestKind)kind,
            SignalUtcMs = signalUtcMs == Unknown.Wide ? ImpliedSignalUtcMs(startUtcMs, nowUtcMs) : signalUtcMs,
            StartUtcMs = startUtcMs,
            VolumeW = volumeW,
            Upward = upward,
            RestMs = restMs,
        };
        return new SiteCommand(CommandKind.StartTest) { Test = test };
    }

    public static SiteCommand ReadService(JsonReader json)
    {
        var inService = false;
        var fields = new JsonFields(json, ["in_service"]);
        while (fields.Next(required: 1))
        {
            inService = json.ReadFlag();
        }

        return new SiteCommand(inService ? CommandKind.ReturnToService : CommandKind.TakeOutOfService);
    }

    public static SiteCommand ReadSetpoint(JsonReader json)
    {
        int powerW = 0, validForMs = DefaultSetpointMs;
        var fields = new JsonFields(json, ["mw", "valid_seconds"]);
        while (fields.Next(required: 1))
        {
            if (fields.Is("mw"))
            {
                powerW = fields.ReadMegawattsAsW();
            }
            else
            {
                validForMs = fields.ReadSecondsAsMs();
            }
        }

        return new SiteCommand(CommandKind.OutsideSetpoint) { PowerW = powerW, ValidForMs = validForMs };
    }

    /// <summary>The signal is now, or just before: "in two minutes" is a little less than that by the time it is here.</summary>
    private static long ImpliedSignalUtcMs(long startUtcMs, long nowUtcMs)
    {
        var latestUtcMs = startUtcMs - Contract.TestNoticeMs;
        return nowUtcMs > latestUtcMs && nowUtcMs - latestUtcMs <= Contract.TimeStepMs ? latestUtcMs : nowUtcMs;
    }
}
