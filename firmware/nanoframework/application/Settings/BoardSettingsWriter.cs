using System;
using System.Collections;
using FcrController.Board.Storage;
using FcrController.Core;
using FcrController.Core.Schedules;
using FcrController.Site.Registers;
using FcrController.Site.Settings;

namespace FcrController.Board.Settings;

/// <summary>Writes a board's settings file. <see cref="BoardSettingsReader"/> takes the same things in the same order.</summary>
internal sealed class BoardSettingsWriter
{
    private readonly SealedWriter file = new(BoardSettings.FileKind, BoardSettings.FileVersion);
    private readonly ArrayList known = [];

    public static byte[] ToBytes(BoardSettings board)
    {
        var writer = new BoardSettingsWriter();
        writer.Write(board);
        return writer.file.Seal();
    }

    private void Write(BoardSettings board)
    {
        Write(board.Site);
        Write(board.Wiring);
        file.Write(board.Broker != null);
        if (board.Broker != null)
        {
            Write(board.Broker);
        }
    }

    private void Write(SiteSettings site)
    {
        Write(site.Controller);
        file.Write(site.Meters.Length);
        foreach (var meter in site.Meters)
        {
            Write(meter);
        }

        file.Write(site.Inverters.Length);
        foreach (var inverter in site.Inverters)
        {
            Write(inverter);
        }

        file.Write(site.PowerMeter != null);
        if (site.PowerMeter != null)
        {
            Write(site.PowerMeter);
        }

        file.Write(site.SocEmptyBp);
        file.Write(site.SocFullBp);
        file.Write(site.CountedSocMs);
    }

    private void Write(ControllerSettings controller)
    {
        file.Write(controller.FcrW);
        file.Write(controller.FollowsSchedule);
        file.Write(controller.RatedW);
        file.Write(controller.CapacityJ);
        file.Write(controller.ChargeEfficiencyBp);
        file.Write(controller.DischargeEfficiencyBp);
        file.Write(controller.DeadbandMhz);
        file.Write(controller.ReserveMode);
        file.Write(controller.MinimumActivationMs);
        file.Write(controller.AfrrActivationMs);
        file.Write(controller.TestMarginBp);
        file.Write((int)controller.Strategy);
        file.Write(controller.LeadTimeMs);
        file.Write((int)controller.InsideDeadband);
        file.Write(controller.SteadyLoadW);
        file.Write(controller.Afrr.Length);
        foreach (var reservation in controller.Afrr)
        {
            Write(reservation);
        }
    }

    private void Write(AfrrReservation reservation)
    {
        file.Write(reservation.StartUtcMs);
        file.Write(reservation.EndUtcMs);
        file.Write(reservation.UpW);
        file.Write(reservation.DownW);
        file.Write(reservation.UpJ);
        file.Write(reservation.DownJ);
    }

    private void Write(MeterSettings meter)
    {
        file.Write((int)meter.Protocol);
        file.Write(meter.Link != null);
        if (meter.Link != null)
        {
            Write(meter.Link);
        }

        file.Write(meter.Device != null);
        if (meter.Device != null)
        {
            Write(meter.Device);
        }

        file.Write(meter.InverterIndex);
        file.Write(meter.StaleAfterMs);
        file.Write(meter.FrozenAfterMs);
        file.Write(meter.Topic != null);
        if (meter.Topic != null)
        {
            file.Write(meter.Topic);
        }
    }

    private void Write(InverterSettings inverter)
    {
        Write(inverter.Device);
        file.Write(inverter.Bms != null);
        if (inverter.Bms != null)
        {
            Write(inverter.Bms);
        }

        file.Write(inverter.RevertSeconds);
        file.Write(inverter.RequireRevertTimer);
        file.Write(inverter.RatedW);
        file.Write(inverter.CapacityJ);
    }

    private void Write(PowerMeterSettings meter)
    {
        Write(meter.Device);
        file.Write(meter.TrimLimitW);
        file.Write(meter.CheckTracking);
    }

    private void Write(DeviceSettings device)
    {
        Write(device.Link);
        Write(device.Map);
        file.Write(device.Rtu);
        file.Write(device.Unit);
        file.Write(device.TimeoutMs);
        file.Write(device.BaseAddress);
        file.Write(device.RequestGapMs);
        file.Write(device.ConnectPauseMs);
        file.Write(device.ShareConnection);
    }

    private void Write(LinkSettings link)
    {
        file.Write(link.Address);
        file.Write(link.TcpPort);
        file.Write(link.Baud);
        file.Write(link.DataBits);
        file.Write((int)link.Parity);
        file.Write(link.StopBits);
    }

    private void Write(DeviceMap map)
    {
        file.Write(map.Name);
        file.Write(map.Entries.Length);
        foreach (var entry in map.Entries)
        {
            Write(entry);
        }

        file.Write(map.RatedW);
        file.Write(map.FixedRevertSeconds);
        file.Write(map.ReadsFeedWatchdog);
        file.Write(map.PrefersSingleWrites);
        file.Write(map.Alternative != null);
        if (map.Alternative != null)
        {
            Write(map.Alternative);
        }

        file.Write(map.ReadingLagMs);
    }

    /// <summary>
    /// Equal entries, as those of several inverters, are written once, and so take the board's memory and time once.
    /// A repeat is the number of the first; −1 announces a new entry.
    /// </summary>
    private void Write(MapEntry entry)
    {
        var alone = new SealedWriter(kind: 0, version: 0);
        Write(alone, entry);
        var content = BitConverter.ToString(alone.Seal());
        var repeat = known.Count - 1;
        while (repeat >= 0 && (string)known[repeat]! != content)
        {
            repeat--;
        }

        file.Write(repeat);
        if (repeat < 0)
        {
            known.Add(content);
            Write(file, entry);
        }
    }

    private void Write(BoardWiring wiring)
    {
        file.Write(wiring.DeliveringLampPin);
        file.Write(wiring.ReserveLampPin);
        file.Write(wiring.AlarmRelayPin);
        file.Write(wiring.EnablePin);
        file.Write(wiring.HeartbeatPin);
        file.Write(wiring.Uarts.Length);
        foreach (var uart in wiring.Uarts)
        {
            Write(uart);
        }

        file.Write(wiring.Address);
        file.Write(wiring.Netmask);
        file.Write(wiring.Gateway);
        file.Write(wiring.TimeServer);
    }

    private void Write(UartPins uart)
    {
        file.Write(uart.Port);
        file.Write(uart.TransmitPin);
        file.Write(uart.ReceivePin);
        file.Write(uart.DirectionPin);
    }

    private void Write(BrokerSettings broker)
    {
        file.Write(broker.Address);
        file.Write(broker.Port);
        file.Write(broker.Topic);
        file.Write(broker.SiteName);
        file.Write(broker.ClientId);
        file.Write(broker.User);
        file.Write(broker.Password);
        file.Write(broker.TakesCommands);
        file.Write(broker.SiteIsUnnamed);
    }

    private static void Write(SealedWriter file, MapEntry entry)
    {
        file.Write((int)entry.Role);
        file.Write(entry.Address);
        file.Write((int)entry.Type);
        file.Write(entry.Model);
        file.Write(entry.Unit);
        file.Write(entry.ReadFunction);
        file.Write(entry.LowWordFirst);
        file.Write(entry.Scale);
        file.Write(entry.ScaleFactorAddress);
        file.Write(entry.Optional);
        Write(file, entry.Values);
        file.Write(entry.Bits);
        file.Write(entry.Unless);
        file.Write(entry.Value);
        file.Write((int)entry.Source);
        file.Write(entry.ReadBack);
        Write(file, entry.OtherModels);
        file.Write(entry.Instance);
        file.Write(entry.Magnitude);
        file.Write(entry.ZeroIsUnknown);
        file.Write(entry.Length);
        file.Write(entry.InFlash);
        file.Write(entry.Mirror);
    }

    private static void Write(SealedWriter file, int[]? values)
    {
        file.Write(values != null);
        if (values == null)
        {
            return;
        }

        file.Write(values.Length);
        foreach (var value in values)
        {
            file.Write(value);
        }
    }
}
