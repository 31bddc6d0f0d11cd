namespace FcrController.Studies.Ageing;

/// <summary>Naumann et al., doi 10.1016/j.est.2018.01.019 and 10.1016/j.jpowsour.2019.227666, with the parameters of SimSES.</summary>
internal sealed record NaumannModel() : AgeingModel(
    "naumann_lfp",
    "Naumann (LFP)",
    "Sony US26650, a 3 Ah LFP cell. At 25 °C and half charge, where an FCR battery lives, it gives 40 % more calendar loss than was "
        + "measured. Its cycle loss does not depend on temperature.",
    CalendarExponent: 0.5,
    CycleExponent: 0.5)
{
    private const double GasConstant = 8.3144598;
    private const double SecondsPerDay = 86_400;

    public override double CalendarRate(double soc, double kelvin) => 1.2571e-5 * Math.Sqrt(SecondsPerDay)
        * Math.Exp(-17_126 / GasConstant * ((1 / kelvin) - (1 / 298.15))) * ((2.8575 * Math.Pow(soc - 0.5, 3)) + 0.60225);

    public override double CycleRate(Swing swing, double kelvin) =>
        ((0.0630 * swing.CRate) + 0.0971) * ((4.0253 * Math.Pow(swing.Depth - 0.6, 3)) + 1.0923) / 100;
}
