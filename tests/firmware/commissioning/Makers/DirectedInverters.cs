namespace FcrController.Commissioning.Tests.Makers;

/// <summary>Its readings are input registers with the low word first. This is old firmware, whose battery power has no sign.</summary>
internal sealed class Sungrow : FakeInverter
{
    private long heartbeatEndsMs;

    public Sungrow()
    {
        Word(5_000, () => 100, function: 4);
        Word(12_999, () => Tripped ? 0x0100 : 0x0800, function: 4);
        Word(13_000, () => DischargeW < 0 ? 0b010 : DischargeW > 0 ? 0b100 : 0, function: 4);
        Word(13_021, () => Math.Abs(DischargeW), function: 4);
        Word(13_022, () => 500, function: 4);
        Words(13_033, () => DischargeW, function: 4, lowFirst: true);
        Setting(13_049, inFlash: true);
        Setting(13_050, 0xBB);
        Setting(13_051, 7_000);
        Setting(13_079);
        Word(13_079, () => Math.Max(heartbeatEndsMs - NowMs, 0) / 1_000);
    }

    public override bool UnderRemoteControl => this[13_049] == 2 || (this[13_049] == 3 && NowMs < heartbeatEndsMs);

    protected override double CommandedDischargeW => this[13_050] switch
    {
        0xAA => -this[13_051],
        0xBB => this[13_051],
        _ => 0,
    };

    protected override void Written(int address)
    {
        if (address == 13_079)
        {
            heartbeatEndsMs = NowMs + (1_000 * this[13_079]);
        }
    }
}

internal sealed class GoodWe : FakeInverter
{
    public GoodWe()
        : base(247)
    {
        Word(35_001, () => 10_000);
        Words(35_182, () => DischargeW);
        Word(35_187, () => Tripped ? 3 : 1);
        Word(37_007, () => 50);
        Setting(47_511, 1);
        Setting(47_512, 7_000);
    }

    public override bool UnderRemoteControl => this[47_511] is 8 or 11 or 12;

    protected override double CommandedDischargeW => this[47_511] switch
    {
        11 => -this[47_512],
        12 => this[47_512],
        _ => 0,
    };
}

/// <summary>Each write of 47100 starts a period of 47083 minutes. Without 47087 it charges from its panels only, and it is night.</summary>
internal sealed class Huawei : FakeInverter
{
    public Huawei()
    {
        Words(37_046, () => 10_000);
        Words(37_048, () => 10_000);
        Word(37_760, () => 500);
        Word(37_762, () => Tripped ? 3 : 2);
        Words(37_765, () => -DischargeW);
        Setting(47_083, 30, inFlash: true);
        Setting(47_087, inFlash: true);
        Setting(47_100);
        Setting(47_246, 1, inFlash: true);
        Setting(47_247, count: 4);
        this[47_248] = this[47_250] = 7_000;
    }

    public override bool UnderRemoteControl => this[47_100] != 0;

    public override bool HasWatchdog => true;

    protected override double CommandedDischargeW => this[47_100] == 2 ? Long(47_249) : -Long(47_247) * this[47_087];

    protected override void Written(int address)
    {
        if (address == 47_100)
        {
            Feed(this[47_246] == 0 ? 60 * this[47_083] : 0);
        }
    }
}
