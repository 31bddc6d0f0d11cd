using FcrController.Site.Modbus;
using FcrController.Site.Registers;

namespace FcrController.Commissioning.Survey;

/// <summary>What a SunSpec device says that it is, whether or not any profile suits it.</summary>
internal sealed record SunSpecSurvey(string Identity, int BaseAddress, IReadOnlyList<int> Models)
{
    private const int MostRequests = 300;

    /// <summary>One for each base address, since some devices keep silent about an address that they lack.</summary>
    private const int MostSilences = 4;

    public static SunSpecSurvey Of(SunSpecChain chain) =>
        new(chain.Identity, chain.BaseAddress, [.. Enumerable.Range(0, chain.ModelCount).Select(chain.ModelId)]);

    /// <summary>Null if it has no SunSpec chain, or does not answer.</summary>
    public static SunSpecSurvey? Take(ModbusReader reader, int unit, int baseAddress)
    {
        var chain = new SunSpecChain(baseAddress);
        for (int requests = 0, silences = 0; requests < MostRequests && silences < MostSilences && !chain.NotSunSpec; requests++)
        {
            reader.Walk(chain, unit);
            if (chain.Complete || reader.LinkFailure != null)
            {
                break;
            }

            silences += Outcome.IsSilence(reader.LastOutcome) ? 1 : 0;
        }

        return chain.Complete ? Of(chain) : null;
    }

    public override string ToString() =>
        $"{(Identity.Length > 0 ? Identity : "A device without a name")}; SunSpec at {BaseAddress}, models {string.Join(", ", Models)}";
}
