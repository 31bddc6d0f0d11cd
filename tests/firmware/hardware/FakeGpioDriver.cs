using System.Device.Gpio;

namespace FcrController.Hardware.Tests;

/// <summary>Lines as a Raspberry Pi has them: a released one keeps its level, and an open input without a pull-up reads low.</summary>
internal sealed class FakeGpioDriver : GpioDriver
{
    private readonly Dictionary<int, PinMode> modes = [];

    public HashSet<int> High { get; } = [];

    public HashSet<int> Grounded { get; } = [];

    public HashSet<int> Broken { get; } = [];

    /// <summary>A write to one of these fails without a word, as with libgpiod 2.</summary>
    public HashSet<int> Deaf { get; } = [];

    public HashSet<int> Claimed { get; } = [];

    public int Calls { get; private set; }

    protected override int PinCount => 28;

    protected override void OpenPin(int pinNumber) => Claimed.Add(Use(pinNumber));

    protected override void ClosePin(int pinNumber) => Claimed.Remove(pinNumber);

    protected override void SetPinMode(int pinNumber, PinMode mode) => modes[Use(pinNumber)] = mode;

    protected override PinMode GetPinMode(int pinNumber) => modes[pinNumber];

    protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => true;

    protected override PinValue Read(int pinNumber) => modes[Use(pinNumber)] == PinMode.Output
        ? High.Contains(pinNumber)
        : modes[pinNumber] == PinMode.InputPullUp && !Grounded.Contains(pinNumber);

    protected override void Write(int pinNumber, PinValue value)
    {
        if (!Deaf.Contains(Use(pinNumber)))
        {
            _ = value == PinValue.High ? High.Add(pinNumber) : High.Remove(pinNumber);
        }
    }

    protected override WaitForEventResult WaitForEvent(int pinNumber, PinEventTypes eventTypes, CancellationToken cancellationToken) =>
        throw new NotSupportedException();

    protected override void AddCallbackForPinValueChangedEvent(int pinNumber, PinEventTypes eventTypes, PinChangeEventHandler callback) =>
        throw new NotSupportedException();

    protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) =>
        throw new NotSupportedException();

    private int Use(int pinNumber)
    {
        Calls++;
        return Broken.Contains(pinNumber) ? throw new IOException("Device or resource busy") : pinNumber;
    }
}
