namespace FcrController.Commissioning.Commission;

/// <summary>How power follows a setpoint, in the terms of [model]: a dead time, then a lag that a ramp limit may hold back.</summary>
/// <param name="SecondsPerMw">The inverse of the ramp limit; 0 if there is none.</param>
internal sealed record Response(double DelaySeconds, double LagSeconds, double SecondsPerMw)
{
    /// <summary>A third parameter always fits a little better, so a ramp limit must remove half of the squared error.</summary>
    private const double RampEvidence = 0.5;

    private const double FinestStepSeconds = 0.004;

    private static readonly double[] StartingSeconds = [0, 0.25, 0.5, 1, 2, 4, 8];
    private static readonly double[] StartingSwingSeconds = [1, 2, 4, 8, 16, 32, 64, 128, 512];
    private static readonly int[] Moves = [-1, 0, 1];

    public double RampMwPerSecond => 1 / SecondsPerMw;

    /// <summary>The response that comes nearest to the readings, by least squares.</summary>
    public static Response Fit(IReadOnlyList<PowerStep> steps, double ratedW)
    {
        // A step that was cut short was on its way to what was asked.
        var shapes = steps.Select(step => (step, SizeW: (step.IsSteady(ratedW / 400) ? step.EndW : step.AskedW) - step.StartW)).ToList();
        double Error(Response response) => shapes.Sum(shape => response.SquaredError(shape.step, shape.SizeW));

        var withoutRamp = Search(Error, [0], 0);
        var withRamp = Search(Error, StartingSwingSeconds, 1e6 / ratedW);
        return Error(withRamp) < RampEvidence * Error(withoutRamp) ? withRamp : withoutRamp;
    }

    /// <summary>How much of a step of this size is there after this time.</summary>
    public double ProgressW(double sizeW, double seconds)
    {
        var movingSeconds = seconds - DelaySeconds;
        var rampSeconds = Math.Max((sizeW / 1e6 * SecondsPerMw) - LagSeconds, 0);
        if (movingSeconds <= 0)
        {
            return 0;
        }

        if (movingSeconds < rampSeconds)
        {
            return 1e6 * movingSeconds / SecondsPerMw;
        }

        var gapW = rampSeconds > 0 ? 1e6 * LagSeconds / SecondsPerMw : sizeW;
        return LagSeconds > 0 ? sizeW - (gapW * Math.Exp((rampSeconds - movingSeconds) / LagSeconds)) : sizeW;
    }

    private double SquaredError(PowerStep step, double sizeW) => step.Readings.Sum(reading =>
    {
        var errorW = step.StartW + (Math.Sign(sizeW) * ProgressW(Math.Abs(sizeW), reading.Seconds)) - reading.PowerW;
        return errorW * errorW;
    });

    /// <summary>From the best point of a coarse grid, moves to the best neighbour, and halves the stride when none is better.</summary>
    private static Response Search(Func<Response, double> error, double[] swingSeconds, double ratingsPerMw)
    {
        var best = (from delay in StartingSeconds
                    from lag in StartingSeconds
                    from swing in swingSeconds
                    select new Response(delay, lag, swing * ratingsPerMw)).MinBy(error)!;
        for (var stride = 0.5; stride > FinestStepSeconds;)
        {
            var neighbour = (from delay in Moves
                             from lag in Moves
                             from ramp in Moves
                             select new Response(
                                 Math.Max(best.DelaySeconds + (delay * stride), 0),
                                 Math.Max(best.LagSeconds + (lag * stride), 0),
                                 best.SecondsPerMw * (1 + (ramp * stride / 2)))).Distinct().MinBy(error)!;
            if (error(neighbour) < 0.9999 * error(best))
            {
                best = neighbour;
            }
            else
            {
                stride /= 2;
            }
        }

        return best;
    }
}
