using System;
using System.IO.Ports;
using FcrController.Board.Links;
using FcrController.Board.Settings;
using FcrController.Core;
using FcrController.Site.Ports;
using FcrController.Site.Settings;
using nanoFramework.Hardware.Esp32;

namespace FcrController.Esp32;

/// <summary>A UART cannot be unplugged, so its driver is installed once and reopening only drops the bytes from before.</summary>
internal sealed class UartLink(LinkSettings settings, UartPins pins) : IBoardLink
{
    private const int ReceiveBufferBytes = 1_024;

    /// <summary>Only a frame longer than the hardware's 128 bytes makes a write wait at all.</summary>
    private const int WriteTimeoutMs = 300;

    private SerialPort? port;

    public LinkState State { get; private set; }

    public string Failure { get; private set; } = "";

    public bool HasNews => State == LinkState.Open && port!.BytesToRead > 0;

    public void Open()
    {
        try
        {
            port ??= MakePort();
            if (!port.IsOpen)
            {
                port.Open();
            }

            var stale = port.BytesToRead;
            if (stale > 0)
            {
                port.Read(new byte[stale], 0, stale);
            }

            State = LinkState.Open;
        }
        catch (Exception problem)
        {
            Fail(problem);
        }
    }

    public void Close() => State = LinkState.Closed;

    public int Read(byte[] buffer, int offset, int count)
    {
        try
        {
            // The driver waits for as many bytes as it is asked for.
            count = State == LinkState.Open ? Whole.Min(count, port!.BytesToRead) : 0;
            return count == 0 ? 0 : port!.Read(buffer, offset, count);
        }
        catch (Exception problem)
        {
            Fail(problem);
            return 0;
        }
    }

    public void Write(byte[] buffer, int count)
    {
        try
        {
            port?.Write(buffer, 0, count);
        }
        catch (Exception problem)
        {
            Fail(problem);
        }
    }

    private SerialPort MakePort()
    {
        var second = pins.Port == "COM2";
        var rs485 = pins.DirectionPin != BoardWiring.NoPin;
        Configuration.SetPinFunction(pins.TransmitPin, second ? DeviceFunction.COM2_TX : DeviceFunction.COM3_TX);
        Configuration.SetPinFunction(pins.ReceivePin, second ? DeviceFunction.COM2_RX : DeviceFunction.COM3_RX);
        if (rs485)
        {
            Configuration.SetPinFunction(pins.DirectionPin, second ? DeviceFunction.COM2_RTS : DeviceFunction.COM3_RTS);
        }

        var parity = settings.Parity == SerialParity.None ? Parity.None : settings.Parity == SerialParity.Even ? Parity.Even : Parity.Odd;
        return new SerialPort(pins.Port, settings.Baud, parity, settings.DataBits, settings.StopBits == 2 ? StopBits.Two : StopBits.One)
        {
            Mode = rs485 ? SerialMode.RS485 : SerialMode.Normal,
            ReadBufferSize = ReceiveBufferBytes,
            ReadTimeout = 10,
            WriteTimeout = WriteTimeoutMs,
        };
    }

    private void Fail(Exception problem)
    {
        Failure = pins.Port + ": " + problem.Message;
        Close();
    }
}
