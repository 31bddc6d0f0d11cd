namespace FcrController.Studies.Ageing;

/// <summary>Schmalstieg et al., doi 10.1016/j.jpowsour.2014.02.012, with the parameters of NREL's BLAST-Lite.</summary>
internal sealed record SchmalstiegModel() : AgeingModel(
    "schmalstieg_nmc",
    "Schmalstieg (NMC)",
    "Sanyo UR18650E, a 2 Ah NMC111 cell. Its cycles were measured only at 1 C and 35 °C.",
    CalendarExponent: 0.75,
    CycleExponent: 0.5)
{
    /// <summary>The model counts the charge through one cell, both ways.</summary>
    public const double AmpereHoursPerCycle = 2 * 2.15;

    private const int PointsOnASwing = 5;

    /// <summary>At rest, at each tenth of the state of charge.</summary>
    private static readonly double[] Volts = [3.331, 3.491, 3.581, 3.627, 3.655, 3.697, 3.775, 3.869, 3.965, 4.073, 4.162];

    public static double CalendarRateAt(double volts, double kelvin) => ((7.543 * volts) - 23.75) * 1e6 * Math.Exp(-6976 / kelvin);

    public static double CycleRateAt(double rmsVolts, double depth) =>
        ((7.348e-3 * Math.Pow(rmsVolts - 3.667, 2)) + 7.6e-4 + (4.081e-3 * depth)) * Math.Sqrt(AmpereHoursPerCycle);

    public override double CalendarRate(double soc, double kelvin) => CalendarRateAt(VoltsAt(soc), kelvin);

    public override double CycleRate(Swing swing, double kelvin)
    {
        var sumOfSquares = 0.0;
        for (var point = 0; point < PointsOnASwing; point++)
        {
            var volts = VoltsAt(swing.MeanSoc + (swing.Depth * (((point + 0.5) / PointsOnASwing) - 0.5)));
            sumOfSquares += volts * volts;
        }

        return CycleRateAt(Math.Sqrt(sumOfSquares / PointsOnASwing), swing.Depth);
    }

    private static double VoltsAt(double soc)
    {
        var tenths = Math.Clamp(soc, 0, 1) * 10;
        var below = Math.Min((int)tenths, 9);
        return double.Lerp(Volts[below], Volts[below + 1], tenths - below);
    }
}
