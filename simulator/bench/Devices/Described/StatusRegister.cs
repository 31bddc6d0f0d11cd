using FcrController.Site.Registers;

namespace FcrController.Bench.Devices.Described;

/// <summary>A register from which a profile reads one or more conditions. It finds a value that shows just those that hold.</summary>
internal sealed class StatusRegister(Slot[] slots)
{
    private readonly Role[] conditions = [.. slots.Select(slot => slot.Role).Distinct()];
    private readonly Dictionary<int, int> valueByHolding = [];

    public bool IsWithin(int address, int count) => slots[0].IsWithin(address, count);

    public void Show(Func<Role, bool> holds)
    {
        var holding = 0;
        for (var i = 0; i < conditions.Length; i++)
        {
            holding |= holds(conditions[i]) ? 1 << i : 0;
        }

        if (!valueByHolding.TryGetValue(holding, out var value))
        {
            valueByHolding[holding] = value = BestValue(holding);
        }

        slots[0].Put(value);
    }

    private static bool HoldsAt(MapEntry entry, int value) =>
        (entry.Values?.Contains(value) == true || (value & entry.Bits) != 0) != entry.Unless;

    /// <summary>Where no value is exact, hiding a condition is far worse than showing one too many.</summary>
    private int BestValue(int holding) => Candidates().MinBy(value => conditions.Index().Sum(condition =>
    {
        var holds = (holding & (1 << condition.Index)) != 0;
        var shows = slots.Any(slot => slot.Role == condition.Item && HoldsAt(slot.Entry, value));
        return holds == shows ? 0 : holds ? 100 : 1;
    }));

    private IEnumerable<int> Candidates()
    {
        List<int> bitPatterns = [0];
        foreach (var bits in slots.Select(slot => slot.Entry.Bits).Distinct().Take(12))
        {
            bitPatterns.AddRange(bitPatterns.ConvertAll(pattern => pattern | bits));
        }

        return slots.SelectMany(slot => Enumerable.Reverse(slot.Entry.Values ?? [])).Concat(bitPatterns).Concat(Enumerable.Range(0, 16));
    }
}
