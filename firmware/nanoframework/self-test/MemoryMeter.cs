using FcrController.Core;

namespace FcrController.SelfTest;

/// <summary>A Meinberg frequency monitor that sends the standard telegram once a second.</summary>
internal sealed class MemoryMeter
{
    private const string Layout = "F:00.000 FD:+00.000 REF:00:00:00 PLT:00:00:00.000 TD:+00.000\r\n";

    private readonly byte[] telegram = new byte[Layout.Length];
    private long timeDeviationUs;

    public MemoryLink Link { get; } = new();

    public int DeviationMhz { get; set; }

    /// <summary>One digit of F is wrong, as after noise on the line.</summary>
    public bool Garbled { get; set; }

    public void Send(long utcMs)
    {
        for (var i = 0; i < telegram.Length; i++)
        {
            telegram[i] = (byte)Layout[i];
        }

        PutDigits(7, Contract.NominalMhz + DeviationMhz + (Garbled ? 100 : 0));
        telegram[12] = (byte)(DeviationMhz < 0 ? '-' : '+');
        PutDigits(18, Whole.Abs(DeviationMhz));
        timeDeviationUs += DeviationMhz * 1_000_000L / Contract.NominalMhz;
        var referenceMs = utcMs / 1_000 * 1_000;
        var powerLineMs = referenceMs + (timeDeviationUs / 1_000);
        PutDigits(31, ClockDigits(referenceMs));
        PutDigits(48, (1_000 * ClockDigits(powerLineMs)) + (int)(powerLineMs % 1_000));
        telegram[53] = (byte)(timeDeviationUs < 0 ? '-' : '+');
        PutDigits(59, (int)(Whole.Abs(timeDeviationUs) / 1_000));
        Link.Deliver(telegram, telegram.Length);
    }

    /// <summary>The time of day as the number hhmmss.</summary>
    private static int ClockDigits(long utcMs)
    {
        var second = (int)(utcMs / 1_000 % 86_400);
        return (second / 3_600 * 10_000) + (second / 60 % 60 * 100) + (second % 60);
    }

    private void PutDigits(int last, int value)
    {
        for (var at = last; value > 0; at--)
        {
            if (Layout[at] == '0')
            {
                telegram[at] = (byte)('0' + (value % 10));
                value /= 10;
            }
        }
    }
}
