using System.Device.Gpio;
using Microsoft.Extensions.Logging;

namespace FcrController.Hardware.Pins;

/// <summary>One line, claimed when first used and claimed again after a fault. A broken lamp thus costs no other line its work.</summary>
/// <param name="consequence">What the log adds when the line fails.</param>
internal sealed class GpioLine(string key, int number, Func<GpioController> chip, ILogger log, string consequence = "")
{
    private const int RetryMs = 2_000;
    private const int SettleMs = 2;

    private readonly Complaint complaint = new(log, $"{key} (GPIO {number})");
    private GpioPin? pin;
    private bool written;
    private long retryAtMs;

    /// <summary>True if a contact pulls the line to ground; false if it does not, or if we cannot tell.</summary>
    public bool IsGrounded(long nowMs)
    {
        if (nowMs < retryAtMs)
        {
            return false;
        }

        try
        {
            if (pin == null)
            {
                // Until now the line was pulled down, and it reads as grounded until the pull-up has charged the wire.
                pin = chip().OpenPin(number, PinMode.InputPullUp);
                Thread.Sleep(SettleMs);
            }

            var grounded = pin.Read() == PinValue.Low;
            complaint.Clear();
            return grounded;
        }
        catch (Exception problem)
        {
            // The drivers throw many types, and each means the same to us.
            Fail(problem, nowMs);
            return false;
        }
    }

    /// <summary>Returns false if the line may be at the other level.</summary>
    public bool Drive(bool high, long nowMs)
    {
        if (nowMs < retryAtMs)
        {
            return false;
        }

        try
        {
            if (pin == null || high != written)
            {
                pin ??= chip().OpenPin(number, PinMode.Output, PinValue.Low);
                pin.Write(high);
                written = high;
            }

            // The driver for libgpiod 2 says nothing of a write that failed.
            if (pin.Read() != high)
            {
                throw new IOException($"it was set {(high ? "high" : "low")}, but does not read so");
            }

            complaint.Clear();
            return true;
        }
        catch (Exception problem)
        {
            Fail(problem, nowMs);
            return false;
        }
    }

    private void Fail(Exception problem, long nowMs)
    {
        complaint.Raise($"{problem.Message.TrimEnd('.')}. {consequence}".TrimEnd());
        retryAtMs = nowMs + RetryMs;

        // The next attempt sets the mode anew, which makes the driver ask the kernel for the line again.
        pin = null;
    }
}
