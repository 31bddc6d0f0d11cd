namespace FcrController.Studies.Ageing;

/// <summary>NREL's large LFP cell, doi 10.1016/j.est.2023.109042, with the parameters of BLAST-Lite.</summary>
internal sealed record NrelModel() : AgeingModel(
    "nrel_lfp",
    "NREL (large LFP)",
    "A 250 Ah prismatic LFP cell, the most like a grid battery's. It was tested at 10 to 45 °C and at depths of 80 to 100 %, so "
        + "FCR's shallow cycles lie outside its data.",
    CalendarExponent: 0.526,
    CycleExponent: 0.828)
{
    public override double CalendarRate(double soc, double kelvin) => 8.37e4 * Math.Exp(-(5210 + (3560 * AnodeVolts(soc))) / kelvin);

    public override double CycleRate(Swing swing, double kelvin) =>
        (4.38e-8 + (1.55e-8 * swing.Depth) + (1.68e-7 * swing.CRate)) * Math.Exp(2190 / kelvin);

    private static double AnodeVolts(double soc)
    {
        var lithiation = 0.0085 + (0.7715 * soc);
        double Step(double height, double middle, double width) => height * Math.Tanh((lithiation - middle) / width);
        return 0.6379 + (0.5416 * Math.Exp(-305.5309 * lithiation)) - Step(0.044, 0.1958, 0.1088) - Step(0.1978, 1.0571, 0.0854)
            - Step(0.6875, -0.0117, 0.0529) - Step(0.0175, 0.5692, 0.0875);
    }
}
