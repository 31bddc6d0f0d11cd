using FcrController.Judge.Envelope;

namespace FcrController.Judge.Delivery;

/// <summary>The last 30 s of FCR Requested, and the least that a unit which is just fast enough gives now.</summary>
internal sealed class Corridor
{
    /// <summary>For each row back, how much more of a change is due once it is that old.</summary>
    private readonly double[] dueShares;

    /// <summary>Newest first. What is not known counts as no request, which only widens the corridor.</summary>
    private readonly double[] requestsMw;
    private readonly TimeSpan step;

    public Corridor(ResponseEnvelope envelope, TimeSpan step)
    {
        this.step = step;
        dueShares = [.. Enumerable.Range(0, (int)(Contract.FullActivation / step) + 1)
            .Select(age => envelope.Share(age * step) - envelope.Share((age - 1) * step))];
        requestsMw = new double[dueShares.Length];
    }

    public void Add(double requestedMw)
    {
        Array.Copy(requestsMw, 0, requestsMw, 1, requestsMw.Length - 1);
        requestsMw[0] = requestedMw;
    }

    public void Forget() => Array.Clear(requestsMw);

    public double RequestedBefore(TimeSpan age) => requestsMw[(int)(age.Ticks / step.Ticks)];

    /// <summary>What the slowest unit allowed gives, if it is as slow to let go as to respond.</summary>
    public double SlowestMw()
    {
        var sumMw = 0.0;
        for (var age = 0; age < requestsMw.Length; age++)
        {
            sumMw += dueShares[age] * requestsMw[age];
        }

        return sumMw;
    }

    /// <summary>The corridor's edge towards zero, before its tolerance. It may be negative while an opposite response dies away.</summary>
    /// <param name="sign">1 for injection, −1 for offtake. The result counts in that direction.</param>
    public double DueMw(int sign)
    {
        double dueMw = 0, heldMw = double.MaxValue;
        for (var age = 0; age < requestsMw.Length; age++)
        {
            heldMw = double.MinNative(heldMw, sign * requestsMw[age]);
            dueMw += dueShares[age] * heldMw;
        }

        return dueMw;
    }
}
