namespace FcrController.Commissioning.Tests.Makers;

/// <summary>A battery of 400 V, which gives its discharge limit as a negative current.</summary>
internal sealed class Pylontech : Fake
{
    public Pylontech()
    {
        Word(0x1100, () => Status);
        Word(0x1103, () => 4_000);
        Words(0x1104, () => 0);
        Word(0x1106, () => 215);
        Word(0x1107, () => 50);
        Word(0x1108, () => 12);
        Word(0x1109, () => HighestDecivolts);
        Words(0x110A, () => 100 * LimitA);
        Word(0x110C, () => 3_600);
        Words(0x110D, () => -100 * LimitA);
    }

    /// <summary>Idle, in the low bits and in bit 10.</summary>
    public int Status { get; set; } = 0x0403;

    public int LimitA { get; set; } = 74;

    public int HighestDecivolts { get; set; } = 4_320;
}

/// <summary>The site's frequency meter.</summary>
internal sealed class Janitza : Fake
{
    public Janitza()
    {
        Words(19_026, () => 0);
        Words(19_050, () => Bits(50 + (DeviationMhz / 1_000.0)));
    }

    public int DeviationMhz { get; set; }
}
