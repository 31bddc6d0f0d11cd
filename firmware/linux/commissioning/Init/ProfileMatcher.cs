using FcrController.Commissioning.Survey;
using FcrController.Site.Modbus;
using FcrController.Site.Registers;
using FcrController.SiteFile.Profiles;

namespace FcrController.Commissioning.Init;

internal sealed record Candidate(string Name, Profile Profile);

/// <summary>Which shipped profiles suit the device at one address. It only reads.</summary>
/// <param name="givenUnit">Without one, each profile is tried at its usual unit.</param>
internal sealed class ProfileMatcher(ModbusReader reader, int? givenUnit)
{
    private const int MostSilences = 2;

    private readonly Dictionary<int, int> silencesByUnit = [];

    /// <summary>The chain's models must serve the map. A profile for one maker, or one with the maker's own model, goes first.</summary>
    public static Candidate? BestFor(SunSpecSurvey survey, IEnumerable<Candidate> candidates) => candidates
        .Where(candidate => candidate.Profile.Map.UsesSunSpec() && IsServed(candidate.Profile.Map, survey.Models))
        .Where(candidate => survey.Identity.StartsWith(candidate.Profile.Maker ?? "", StringComparison.OrdinalIgnoreCase))
        .MinBy(candidate => candidate.Name == ProfileCatalog.SunSpec);

    /// <summary>Those of fixed addresses whose needed registers all answer, with values that make sense.</summary>
    public List<Candidate> Fitting(IEnumerable<Candidate> candidates) => [.. candidates.Where(candidate =>
        !candidate.Profile.Map.UsesSunSpec()
        && candidate.Profile.Map.Entries.Where(entry => !entry.IsWrite && (!entry.Optional || entry.Role == Role.Frequency))
            .All(entry => MakesSense(entry, givenUnit ?? candidate.Profile.UsualUnit)))];

    private static bool IsServed(DeviceMap map, IReadOnlyList<int> models) =>
        map.Entries.Where(entry => entry.Model != 0 && !entry.Optional)
            .All(entry => models.Contains(entry.Model) || (entry.OtherModels ?? []).Any(models.Contains))
        || (map.Alternative != null && IsServed(map.Alternative, models));

    private bool MakesSense(MapEntry entry, int unit)
    {
        if (silencesByUnit.GetValueOrDefault(unit) >= MostSilences || reader.LinkFailure != null)
        {
            return false;
        }

        var registers = reader.Read(unit, entry.ReadFunction, entry.Address, entry.Registers);
        silencesByUnit[unit] = Outcome.IsSilence(reader.LastOutcome) ? silencesByUnit.GetValueOrDefault(unit) + 1 : int.MinValue;
        var (high, low) = registers switch
        {
            [var first, var second] => entry.LowWordFirst ? (second, first) : (first, second),
            _ => (registers?[0] ?? 0, 0),
        };
        if (registers == null || !RegisterCodec.TryDecode(high, low, entry.Type, out var counts))
        {
            return false;
        }

        // Many devices answer 0 for any register, so a 0 is no evidence.
        var value = counts * entry.Scale;
        return entry.Role switch
        {
            Role.Frequency => value is >= 45 and <= 65,
            Role.Soc => value is > 0 and <= 100,
            Role.Capacity or Role.Voltage or Role.Rating => value > 0,
            _ => true,
        };
    }
}
