namespace FcrController.Studies.Ageing;

/// <summary>
/// One model's loss under changing stress. A law L = k × x^p goes on from the loss so far, whatever stress brought it about,
/// if k^(1/p) × dx is added to L^(1/p).
/// </summary>
internal sealed class CellWear(AgeingModel model)
{
    private double calendarSum;
    private double cycleSum;

    public AgeingModel Model => model;

    public void Rest(double days, double soc, double kelvin) =>
        calendarSum += Math.Pow(model.CalendarRate(soc, kelvin), 1 / model.CalendarExponent) * days;

    public void Cycle(double fullCycles, Swing swing, double kelvin) =>
        cycleSum += Math.Pow(model.CycleRate(swing, kelvin), 1 / model.CycleExponent) * fullCycles;

    /// <param name="repeats">How many times all of the stress so far is borne.</param>
    public double CalendarPercent(double repeats = 1) => 100 * Math.Pow(calendarSum * repeats, model.CalendarExponent);

    /// <inheritdoc cref="CalendarPercent"/>
    public double CyclePercent(double repeats = 1) => 100 * Math.Pow(cycleSum * repeats, model.CycleExponent);

    /// <inheritdoc cref="CalendarPercent"/>
    public double LossPercent(double repeats = 1) => CalendarPercent(repeats) + CyclePercent(repeats);
}
