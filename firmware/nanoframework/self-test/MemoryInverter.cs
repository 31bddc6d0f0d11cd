using FcrController.Core;
using FcrController.Site.Modbus;

namespace FcrController.SelfTest;

/// <summary>
/// A SunSpec battery of 1.25 MW and 2 MWh with 5 % losses each way and a revert timer, behind Modbus TCP.
/// It has models 1, 701, 702, 704, 713, 715 and 802.
/// </summary>
internal sealed class MemoryInverter : MemoryDevice
{
    public const int RatedW = 1_250_000;
    public const long CapacityJ = 2 * 3_600_000_000L;

    private const int BaseAddress = 40_000;
    private const int WattsPerCount = 100;

    // Where each model's ID register is, from the base address.
    private const int Common = 2;
    private const int Measurements = Common + 2 + 66;
    private const int Ratings = Measurements + 2 + 153;
    private const int Controls = Ratings + 2 + 50;
    private const int Storage = Controls + 2 + 65;
    private const int Operation = Storage + 2 + 7;
    private const int Battery = Operation + 2 + 7;
    private const int End = Battery + 2 + 62;

    private readonly ushort[] registers = new ushort[End + 2];
    private long storedJ;
    private long revertInMs;
    private int reads;

    public MemoryInverter(int socPercent)
        : base(new TcpFraming())
    {
        storedJ = CapacityJ * socPercent / 100;
        for (var i = 0; i < registers.Length; i++)
        {
            var startsAtZero = i is (> Common and < Measurements) or (> Controls and < Storage) or (> Operation and < Battery);
            registers[i] = (ushort)(startsAtZero ? 0 : 0xFFFF);
        }

        Put(0, 0x5375, 0x6E53);
        Put(Common, 1, 66);
        Put(Measurements, 701, 153);
        Put(Measurements + 3, 1, 3); // St: on; InvSt: running
        Put(Measurements + 115, -3, 2); // Hz_SF, W_SF
        Put(Ratings, 702, 50);
        Put(Ratings + 2, RatedW / WattsPerCount, -1); // WMaxRtg
        Put(Ratings + 45, 2, -1); // W_SF
        Put(Controls, 704, 65);
        Put(Controls + 55, 2, -1); // WSet_SF, WSetPct_SF
        Put(Storage, 713, 7);
        Put(Storage + 2, 20_000, -1); // WHRtg
        Put(Storage + 7, 2, -2); // WH_SF, Pct_SF
        Put(Operation, 715, 7);
        Put(Battery, 802, 62);
        Put(Battery + 3, 20_000, RatedW / WattsPerCount); // WHRtg, WChaRteMax
        Put(Battery + 5, RatedW / WattsPerCount, -1); // WDisChaRteMax
        Put(Battery + 16, 6, 0); // ChaSt: holding; LocRemCtl: remote
        Put(Battery + 22, 3, -1); // State: connected
        Put(Battery + 45, 2_000, 2_000); // AChaMax, ADisChaMax
        Put(Battery + 53, 2, 2); // WHRtg_SF, WChaDisChaMax_SF
        Put(Battery + 56, -2, -1); // SoC_SF
        Put(Battery + 59, -1, -1); // V_SF
        Put(Battery + 61, 0, 0); // A_SF, AMax_SF
        Put(End, 0xFFFF, 0);
    }

    public int FrequencyMhz { get; set; }

    public bool Tripped { get; set; }

    /// <summary>The setpoint that it holds, positive to inject.</summary>
    public int SetpointW => registers[Controls + 22] == 1 && revertInMs > 0
        ? ((registers[Controls + 24] << 16) | registers[Controls + 25]) * WattsPerCount
        : 0;

    public int InjectedW => Tripped ? 0 : SetpointW;

    public void Advance(long elapsedMs)
    {
        var gridJ = InjectedW * elapsedMs / 1_000;
        storedJ = Whole.Clamp(storedJ - (gridJ > 0 ? gridJ * 100 / 95 : gridJ * 95 / 100), 0, CapacityJ);
        revertInMs -= elapsedMs;
    }

    public override int Read(int unit, int function, int address, int count, int[] values)
    {
        if (address < BaseAddress || address + count > BaseAddress + registers.Length)
        {
            return Outcome.IllegalAddress;
        }

        Measure();
        for (var i = 0; i < count; i++)
        {
            values[i] = registers[address - BaseAddress + i];
        }

        return Outcome.Done;
    }

    public override int Write(int unit, int function, int address, int count, int[] values)
    {
        var at = address - BaseAddress;
        var isSetpoint = at >= Controls + 22 && at + count <= Controls + 33;
        if (!isSetpoint && at is not (Operation + 5 or Battery + 19)) // ControllerHb, CtrlHb
        {
            return Outcome.IllegalAddress;
        }

        for (var i = 0; i < count; i++)
        {
            registers[at + i] = (ushort)values[i];
        }

        if (isSetpoint)
        {
            revertInMs = 1_000L * registers[Controls + 32]; // WSetRvrtTms
        }

        return Outcome.Done;
    }

    /// <summary>As on a real inverter, the registers between those that the controller needs differ at every read.</summary>
    private void Measure()
    {
        var noise = ++reads % 5;
        var counts = InjectedW / WattsPerCount;
        registers[Measurements + 4] = (ushort)(Tripped ? 6 : 3); // InvSt
        Put(Measurements + 10, counts, Whole.Abs(counts) + noise); // W, VA
        Put(Measurements + 12, noise, 995 + noise); // Var, PF
        Put(Measurements + 14, (counts / 7) + noise, 4_000 + noise); // A, LLV
        Put(Measurements + 17, 0, FrequencyMhz); // Hz
        Put(Controls + 33, 0, (int)(Whole.Max(revertInMs, 0) / 1_000)); // WSetRvrtRem
        registers[Battery + 34] = (ushort)(8_000 + noise); // V
        registers[Battery + 44] = (ushort)(((counts / 8) + noise) & 0xFFFF); // A
        registers[Battery + 11] = registers[Storage + 4] = (ushort)(storedJ * Whole.BasisPoints / CapacityJ); // SoC
    }

    private void Put(int at, int first, int second)
    {
        registers[at] = (ushort)(first & 0xFFFF);
        registers[at + 1] = (ushort)(second & 0xFFFF);
    }
}
