using FcrController.Obligations.Calendar;

namespace FcrController.Obligations;

/// <summary>The provider's prequalified volume. It says nothing of earlier times, when it may have been higher.</summary>
internal sealed record FcrMax(decimal Mw, QuarterHour From)
{
    public bool IsExceeded(QuarterHour at, decimal mw) => at.Number >= From.Number && mw > Mw;
}
