namespace FcrController.Commissioning.Tests.Makers;

/// <summary>It gives power only while its heartbeat changes. The maker does not say how long it waits; here it is 3 s.</summary>
internal sealed class Socomec : FakeInverter
{
    private readonly int controls;
    private readonly int heartbeat;
    private int lastHeartbeat;

    public Socomec()
    {
        var at = Chain((1, 66), (701, 153), (702, 50), (704, 65), (713, 7), (715, 7));
        (controls, heartbeat) = (at[704], at[715] + 5);
        Word(at[701] + 4, () => Tripped ? 6 : 3);
        Word(at[701] + 10, () => DischargeW / 10);
        Word(at[701] + 116, () => 1);
        Word(at[702] + 2, () => 1_000);
        Word(at[702] + 45, () => 1);
        Setting(controls + 22, count: 11);
        Word(controls + 55, () => 0);
        Word(controls + 56, () => -1);
        Word(at[713] + 4, () => 500);
        Word(at[713] + 8, () => -1);
        Setting(heartbeat, count: 2);
    }

    public override bool UnderRemoteControl => this[controls + 22] == 1 && this[controls + 23] == 1;

    public override bool HasWatchdog => true;

    protected override double CommandedDischargeW => Long(controls + 24);

    protected override void Written(int address)
    {
        if (address == heartbeat && Long(heartbeat) != lastHeartbeat)
        {
            lastHeartbeat = Long(heartbeat);
            Feed(3);
        }
    }
}

/// <summary>It gives no power until it has the battery's voltages and currents, and has been told to use them.</summary>
internal sealed class Kaco : FakeInverter
{
    private readonly int control;
    private readonly int limits;

    public Kaco()
    {
        var at = Chain((1, 66), (121, 30), (64_201, 52), (64_202, 14), (64_203, 26));
        (control, limits) = (at[64_201], at[64_202]);
        Word(at[121] + 2, () => 5_000);
        Word(at[121] + 22, () => 1);
        Word(control + 5, () => Tripped ? 7 : 11);
        Setting(control + 8, count: 2);
        Word(control + 35, () => DischargeW / 10);
        Word(control + 46, () => -2);
        Word(control + 51, () => 1);
        Word(limits + 6, () => -1);
        Word(limits + 7, () => -1);
        Setting(limits + 8, count: 8);
        Array.ForEach([5, 6, 7], offset => Word(at[64_203] + offset, () => -1));
        Setting(at[64_203] + 9, count: 3);
    }

    public override bool UnderRemoteControl =>
        this[limits + 15] == 1 && Array.TrueForAll([8, 9, 11, 12], offset => this[limits + offset] > 0);

    public override bool HasWatchdog => true;

    public bool WasSentNoVoltage { get; private set; }

    protected override double CommandedDischargeW => 50_000 * (short)this[control + 9] / 10_000.0;

    protected override void Written(int address)
    {
        WasSentNoVoltage |= address - limits is 8 or 11 && this[address] == 0;
        if (address == control + 8)
        {
            Feed(this[address]);
        }
    }
}

/// <summary>At the addresses that its driver gives, with 400 V on the DC side.</summary>
internal sealed class Refu : FakeInverter
{
    public Refu()
    {
        Chain((1, 66), (103, 50), (120, 26), (121, 30), (123, 24), (64_040, 3), (64_041, 10), (64_800, 10));
        Word(40_084, () => DischargeW / 10);
        Word(40_085, () => 1);
        Word(40_108, () => Tripped ? 7 : 5);
        Word(40_127, () => 10_000);
        Word(40_128, () => 1);
        Setting(40_187);
        Setting(40_191);
        Setting(40_232, count: 2);
    }

    public override bool UnderRemoteControl => this[40_191] == 1;

    protected override double CommandedDischargeW => Math.Clamp(100 * (short)this[40_187], -4 * this[40_232], 4 * this[40_233]);
}

/// <summary>
/// The older storage model, with floats for the readings. Its two rates are a window, inside which it follows a programme of its own,
/// which here would discharge 3 kW. A window that is inside out is ignored.
/// </summary>
internal sealed class Fronius : FakeInverter
{
    private readonly int storage;

    public Fronius()
    {
        var at = Chain((1, 65), (113, 60), (124, 24));
        storage = at[124];
        Words(at[113] + 22, () => Bits(DischargeW));
        Words(at[113] + 24, () => Bits(double.NaN));
        Word(at[113] + 48, () => Tripped ? 7 : 4);
        Word(storage + 2, () => 10_000);
        Setting(storage + 5);
        Word(storage + 8, () => 5_000);
        Setting(storage + 12, 10_000, count: 2);
        Setting(storage + 14, count: 3);
        Setting(storage + 17, inFlash: true);
        Word(storage + 18, () => 0);
        Word(storage + 22, () => -2);
        Word(storage + 25, () => -2);
    }

    public override bool UnderRemoteControl => this[storage + 5] == 3;

    public override bool HasWatchdog => true;

    protected override double CommandedDischargeW
    {
        get
        {
            // Hundredths of a per cent of 10 kW are watts. It charges from the grid only if that is allowed.
            int mostDischargeW = (short)this[storage + 12], mostChargeW = (short)this[storage + 13] * (this[storage + 17] == 1 ? 1 : 0);
            return -mostChargeW > mostDischargeW ? 3_000 : Math.Clamp(3_000, -mostChargeW, mostDischargeW);
        }
    }

    protected override void Written(int address)
    {
        if (address - storage is 12 or 13 or 15)
        {
            Feed(this[storage + 15]);
        }
    }
}
