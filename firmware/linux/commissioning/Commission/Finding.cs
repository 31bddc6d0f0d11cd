namespace FcrController.Commissioning.Commission;

/// <summary>The steps of the checklist, in the order in which they are done.</summary>
internal enum Check
{
    Devices,
    Sign,
    Scale,
    PowerMeter,
    DelayAndRamp,
    RevertTimer,
    FullPower,
    BackToZero,
}

internal enum Result
{
    NotReached,
    Passed,

    /// <summary>The site lacks what the step needs, and its site file accepts that.</summary>
    NotProved,
    Failed,
}

internal sealed record Finding(Check Check, Result Result, string Text)
{
    public string Title => Check switch
    {
        Check.PowerMeter => "Power meter",
        Check.DelayAndRamp => "Delay and ramp",
        Check.RevertTimer => "Revert timer",
        Check.FullPower => "Full power",
        Check.BackToZero => "Back to zero",
        _ => Check.ToString(),
    };

    public string ResultWord => Result switch
    {
        Result.Passed => "passed",
        Result.NotProved => "NOT PROVED",
        Result.Failed => "FAILED",
        _ => "not reached",
    };
}

/// <summary>The plant did something unexpected, which ends the commissioning.</summary>
/// <param name="check">The step that this concerns, if it may be another than the one under way.</param>
internal sealed class SurpriseException(string message, Check? check = null) : Exception(message)
{
    public Check? Check => check;

    public static void Expect(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new SurpriseException(otherwise);
        }
    }
}
