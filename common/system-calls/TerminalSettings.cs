using System.Runtime.InteropServices;

namespace FcrController.SystemCalls;

/// <summary>
/// The kernel's own struct termios, which goes to and fro by ioctl. The C library's is not used, because the meaning of its speeds
/// changed with glibc 2.42; nor is termios2, which qemu-user may not pass on.
/// </summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct TerminalSettings
{
    // asm-generic/ioctls.h and termbits.h
    private const uint Get = 0x5401;
    private const uint Set = 0x5402;
    private const uint OutputSpeed = 0x100F;
    private const uint InputSpeed = OutputSpeed << 16;
    private const uint SevenBits = 0x20;
    private const uint EightBits = 0x30;
    private const uint TwoStopBits = 0x40;
    private const uint Receive = 0x80;
    private const uint Parity = 0x100;
    private const uint OddParity = 0x200;
    private const uint HangUpOnClose = 0x400;
    private const uint IgnoreModemLines = 0x800;
    private const uint CheckParity = 0x10;
    private const int ReadTimeout = 5;
    private const int LeastBytes = 6;

    private static readonly (int Baud, uint Code)[] Speeds =
    [
        (1_200, 9), (2_400, 11), (4_800, 12), (9_600, 13), (19_200, 14), (38_400, 15),
        (57_600, 0x1001), (115_200, 0x1002), (230_400, 0x1003),
    ];

    private uint inputFlags;
    private uint outputFlags;
    private uint controlFlags;
    private uint localFlags;
    private readonly byte discipline;
    private fixed byte characters[19];

    /// <summary>0 for a speed that no site file can name.</summary>
    public int Baud
    {
        readonly get
        {
            var code = controlFlags & OutputSpeed;
            return Array.Find(Speeds, speed => speed.Code == code).Baud;
        }

        set => controlFlags = (controlFlags & ~(OutputSpeed | InputSpeed)) | Array.Find(Speeds, speed => speed.Baud == value).Code;
    }

    public static bool TryRead(int descriptor, out TerminalSettings settings)
    {
        TerminalSettings read = default;
        var done = Libc.Control(descriptor, Get, &read) == 0;
        settings = read;
        return done;
    }

    /// <summary>True also if the driver took only some of it, so read back what matters.</summary>
    public readonly bool TryWrite(int descriptor)
    {
        var copy = this;
        return Libc.Control(descriptor, Set, &copy) == 0;
    }

    /// <summary>Bytes pass as they are: no echo, no translation, no flow control. The speed stays.</summary>
    public void MakeRaw(bool sevenBits = false, bool twoStopBits = false, bool parity = false, bool odd = false)
    {
        inputFlags = parity ? CheckParity : 0;
        outputFlags = localFlags = 0;
        controlFlags = (controlFlags & (OutputSpeed | HangUpOnClose)) | Receive | IgnoreModemLines
            | (sevenBits ? SevenBits : EightBits)
            | (twoStopBits ? TwoStopBits : 0)
            | (parity ? Parity : 0)
            | (odd ? OddParity : 0);
        characters[ReadTimeout] = 0;
        characters[LeastBytes] = 1;
    }
}
