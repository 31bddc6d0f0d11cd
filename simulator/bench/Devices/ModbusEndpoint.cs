using FcrController.Bench.Faults;
using FcrController.Site.Modbus;

namespace FcrController.Bench.Devices;

/// <summary>The devices behind one port, told apart by their unit, and what their faults do to a reply.</summary>
internal sealed class ModbusEndpoint(RegisterDevice[] devices) : IRegisterBank
{
    private const int LatenessMs = 500;

    private readonly bool rtu = devices[0].Settings.Rtu;

    /// <summary>A connection would be accepted and closed at once.</summary>
    public bool TurnsClientsAway => Array.Exists(devices, device => device.Has(Fault.DeadSocket));

    /// <summary>A gateway whose connection must be shared takes no second one.</summary>
    public bool TakesOneClient => Array.Exists(devices, device => device.Settings.ShareConnection);

    /// <summary>One per connection.</summary>
    public ModbusServer NewServer() => new(rtu ? new RtuFraming(receivesRequests: true) : new TcpFraming(), this);

    /// <summary>Answers the complete request that the server holds: how many of its outgoing bytes to send, and when.</summary>
    public (int Length, int DelayMs) Answer(ModbusServer server)
    {
        var device = Find(server.Framing.Unit);
        var length = server.Answer();
        return (device?.Has(Fault.HalfHeader) == true ? Math.Min(length, 3) : length,
            device?.Has(Fault.LateReply) == true ? device.Settings.TimeoutMs + LatenessMs : 0);
    }

    public int Read(int unit, int function, int address, int count, int[] values) =>
        Listening(unit)?.Read(unit, function, address, count, values) ?? Absent(unit);

    public int Write(int unit, int function, int address, int count, int[] values) =>
        Listening(unit)?.Write(unit, function, address, count, values) ?? Absent(unit);

    private RegisterDevice? Find(int unit)
    {
        foreach (var device in devices)
        {
            if (device.Serves(unit))
            {
                return device;
            }
        }

        return null;
    }

    private RegisterDevice? Listening(int unit) =>
        Find(unit) is { Unplugged: false } device && !device.Has(Fault.Silent) && !device.Has(Fault.DeadSocket) ? device : null;

    private int Absent(int unit) => rtu || Find(unit) != null ? Outcome.NoAnswer : Outcome.GatewayTargetSilent;
}
