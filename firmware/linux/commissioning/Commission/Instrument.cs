using FcrController.Core;
using FcrController.Site.Registers;

namespace FcrController.Commissioning.Commission;

/// <summary>The summed power of some devices, which gives each new reading once.</summary>
internal sealed class Instrument(IReadOnlyList<MappedDevice> devices)
{
    private long takenMs = long.MinValue;

    /// <summary>Null unless every device has been read since the last call that gave a value.</summary>
    public (long AtMs, double PowerW)? TakeNewReading()
    {
        var powersW = devices.Select(device => device.Points.PowerW(takenMs + 1)).ToList();
        if (powersW.Contains(Unknown.Value))
        {
            return null;
        }

        takenMs = devices.SelectMany(device => device.Points.Points).Where(point => point.Role == Role.Power).Max(point => point.ReadAtMs);
        return (takenMs, powersW.Sum(powerW => (double)powerW));
    }
}
