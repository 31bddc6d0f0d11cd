using System;
using System.Device.Gpio;
using FcrController.Board.Settings;
using FcrController.Site.Ports;

namespace FcrController.Esp32;

internal sealed class GpioPins : ISitePins, IDisposable
{
    private readonly GpioController gpio = new();
    private readonly GpioPin? deliveringLamp;
    private readonly GpioPin? reserveLamp;
    private readonly GpioPin? alarmRelay;
    private readonly GpioPin? watchdog;
    private readonly GpioPin? enable;

    public GpioPins(BoardWiring wiring)
    {
        deliveringLamp = Open(wiring.DeliveringLampPin, PinMode.Output);
        reserveLamp = Open(wiring.ReserveLampPin, PinMode.Output);
        alarmRelay = Open(wiring.AlarmRelayPin, PinMode.Output);
        watchdog = Open(wiring.HeartbeatPin, PinMode.Output);
        enable = Open(wiring.EnablePin, PinMode.InputPullUp);
        ShowStopped();
    }

    public bool Enabled => enable == null || enable.Read() == PinValue.Low;

    public void Show(bool delivering, bool reserveMode, bool alarm, bool heartbeat)
    {
        deliveringLamp?.Write(delivering);
        reserveLamp?.Write(reserveMode);
        alarmRelay?.Write(!alarm);
        watchdog?.Write(heartbeat);
    }

    public void Dispose()
    {
        ShowStopped();
        gpio.Dispose();
    }

    private void ShowStopped() => Show(delivering: false, reserveMode: false, alarm: true, heartbeat: false);

    private GpioPin? Open(int pin, PinMode mode) => pin == BoardWiring.NoPin ? null : gpio.OpenPin(pin, mode);
}
