using FcrController.Journal.Events;
using FcrController.Site.Alarms;
using FcrController.Site.Messages;

namespace FcrController.Telemetry.Live;

/// <summary>The order in which an operator should read alarms.</summary>
internal enum AlarmRank
{
    /// <summary>Power may be flowing that nobody asked for.</summary>
    Danger,

    /// <summary>It takes a device, or the whole site, out of delivery.</summary>
    Cause,

    /// <summary>It stops delivery unless something else stands in, such as a second meter.</summary>
    PossibleCause,

    /// <summary>It follows from a cause.</summary>
    Effect,

    /// <summary>Delivery goes on.</summary>
    Aside,
}

internal static class AlarmRanks
{
    private static readonly Dictionary<string, AlarmRank> Ranks = Enum.GetValues<AlarmKind>().ToDictionary(AlarmCatalog.Name, RankOf);

    /// <summary>Alarms of the journal, the broker and the servers are all aside.</summary>
    public static AlarmRank Of(string name) => Ranks.GetValueOrDefault(name, AlarmRank.Aside);

    public static string SeverityOf(string name) => Of(name) is AlarmRank.PossibleCause or AlarmRank.Aside ? "warning" : "critical";

    /// <summary>Of equal rank, the oldest comes first.</summary>
    public static IEnumerable<AlarmState> CausesFirst(IEnumerable<AlarmState> alarms) => alarms.OrderBy(alarm => Of(alarm.Name));

    /// <summary>As "inverter fault (inverter 2)".</summary>
    public static string InWords(string name, string subject) => name.Replace('_', ' ') + (subject == "site" ? "" : $" ({subject})");

    /// <summary>For the justification of an outage. An effect is named only if nothing else explains it.</summary>
    public static string? CauseAmong(IReadOnlyList<AlarmState> alarms)
    {
        var limit = alarms.Any(alarm => Of(alarm.Name) < AlarmRank.Effect) ? AlarmRank.Effect : AlarmRank.Aside;
        var causes = CausesFirst(alarms).Where(alarm => Of(alarm.Name) < limit).Select(alarm => InWords(alarm.Name, alarm.Subject));
        return string.Join(", ", causes) is { Length: > 0 } text ? text : null;
    }

    public static JsonWriter Write(JsonWriter json, IEnumerable<AlarmState> alarms) =>
        ActiveAlarms.Write(json, CausesFirst(alarms), alarm => json.Text("severity", SeverityOf(alarm.Name)));

    /// <summary>A kind that is not named here counts as a cause, so that a new one is never played down.</summary>
    private static AlarmRank RankOf(AlarmKind kind) => kind switch
    {
        AlarmKind.StopUnconfirmed or AlarmKind.PowerWrongWay => AlarmRank.Danger,
        AlarmKind.MeterFailed or AlarmKind.MeterDisagrees or AlarmKind.ClockUntrusted or AlarmKind.LimitsUnknown
            or AlarmKind.SocImplausible or AlarmKind.ModelChainOpen or AlarmKind.DeviceUnsteady => AlarmRank.PossibleCause,
        AlarmKind.NoFrequency or AlarmKind.PowerShort or AlarmKind.EnergyBandViolated => AlarmRank.Effect,
        AlarmKind.TestAtRisk or AlarmKind.ClockStepped or AlarmKind.StateNotSaved or AlarmKind.SavedStateSetAside
            or AlarmKind.PowerMeterFailed or AlarmKind.SocCounted or AlarmKind.PowerUnknown or AlarmKind.ReserveModeStuck =>
                AlarmRank.Aside,
        _ => AlarmRank.Cause,
    };
}
