namespace FcrController.Commissioning.Tests.Makers;

/// <summary>Only the complement of the last heartbeat counts as one.</summary>
internal sealed class Tesla : FakeInverter
{
    private int lastHeartbeat;

    public Tesla()
    {
        Words(139, () => 10_000);
        Words(141, () => 10_000);
        Words(201, () => DischargeW);
        Words(205, () => 20_000);
        Words(207, () => 10_000);
        Word(218, () => Tripped ? 0 : 4);
        Setting(1_000, count: 2);
        Setting(1_020, 0x1234, count: 2);
        Setting(1_022);
        Setting(1_023, 60);
    }

    public override bool UnderRemoteControl => this[1_000] == 1;

    public override bool HasWatchdog => true;

    protected override double CommandedDischargeW => Long(1_020);

    protected override void Written(int address)
    {
        if (address == 1_022)
        {
            if (this[1_022] == (~lastHeartbeat & 0xFFFF))
            {
                Feed(this[1_023]);
            }

            lastHeartbeat = this[1_022];
        }
    }
}

internal sealed class Sma : FakeInverter
{
    public Sma()
        : base(3)
    {
        Words(30_201, () => Tripped ? 35 : 307);
        Words(30_231, () => 10_000);
        Words(30_775, () => DischargeW);
        Words(30_845, () => 50);
        Words(30_851, () => 5_200);
        Setting(40_149, count: 4, readable: false);
        Setting(41_193, count: 6, inFlash: true);
    }

    public override bool UnderRemoteControl => Long(40_151) == 802;

    protected override double CommandedDischargeW => Long(40_149);
}

/// <summary>No source gives the setpoint's sign, so here the fake can only share the profile's assumption.</summary>
internal sealed class Sigenergy : FakeInverter
{
    public Sigenergy()
        : base(247)
    {
        Word(30_009, () => 0);
        Word(30_014, () => 500);
        Words(30_031, () => DischargeW);
        Words(30_037, () => -DischargeW);
        Words(30_047, () => 10_000);
        Words(30_049, () => 10_000);
        Word(30_051, () => Tripped ? 2 : 1);
        Words(30_083, () => 2_000);
        Setting(40_001, count: 2);
        Setting(40_029, inFlash: true);
        Setting(40_031, 2, inFlash: true);
    }

    public override bool UnderRemoteControl => this[40_029] == 1 && this[40_031] == 0;

    protected override double CommandedDischargeW => Long(40_001);
}

internal sealed class Kostal : FakeInverter
{
    public Kostal()
        : base(71)
    {
        Words(210, () => Bits(50), lowFirst: true);
        Word(531, () => 10_000);
        Word(582, () => DischargeW);
        Setting(1_034, count: 2);
    }

    public override bool UnderRemoteControl => true;

    public override bool HasWatchdog => true;

    protected override double CommandedDischargeW => BitConverter.Int32BitsToSingle((this[1_035] << 16) | this[1_034]);

    protected override void Written(int address) => Feed(60);
}

/// <summary>Any request feeds its watchdog, and it keeps to the DC currents that it is given, at 400 V.</summary>
internal sealed class Sinexcel : FakeInverter
{
    public Sinexcel()
    {
        Word(32, () => Tripped ? 0b0001 : 0b1100);
        Word(40, () => 0);
        Word(44, () => 0);
        Word(122, () => DischargeW / 10);
        Setting(135);
        Setting(327, 5, inFlash: true);
        Setting(811, count: 2, inFlash: true);
    }

    public override bool UnderRemoteControl => true;

    public override bool HasWatchdog => true;

    protected override double CommandedDischargeW => Math.Clamp(100 * (short)this[135], -40 * this[811], 40 * this[812]);

    protected override void Requested() => Feed(this[327]);
}

/// <summary>A GX device with a VE.Bus system, whose 16-bit and 32-bit setpoints are two views of one value for each phase.</summary>
internal sealed class Victron : FakeInverter
{
    private static readonly int[] ShortSetpoints = [37, 40, 41];

    private readonly int[] chargeW;

    public Victron(int phases)
    {
        chargeW = new int[phases];
        for (var phase = 0; phase < 3; phase++)
        {
            var fitted = phase < phases;
            Word(12 + phase, () => fitted ? -DischargeW / phases / 10 : 0);
            Setting(ShortSetpoints[phase]);
            Setting(96 + (2 * phase), count: 2);
        }

        Word(30, () => 500);
        Word(31, () => Tripped ? 2 : 252);
        Word(64, () => 0);
        Setting(38, count: 2);
        Setting(2_902, 1, inFlash: true);
    }

    public override bool UnderRemoteControl => this[2_902] == 3;

    public override bool HasWatchdog => true;

    protected override double CommandedDischargeW => -chargeW.Sum();

    protected override int UnitOf(int address) => address == 2_902 ? 100 : 227;

    protected override void Written(int address)
    {
        for (var phase = 0; phase < chargeW.Length; phase++)
        {
            if (address == ShortSetpoints[phase] || address == 96 + (2 * phase))
            {
                chargeW[phase] = address < 96 ? (short)this[address] : Long(address);
                Feed(60);
            }
        }
    }
}
