using System.Collections;
using FcrController.Board.Storage;
using FcrController.Core;
using FcrController.Core.Schedules;
using FcrController.Site.Registers;
using FcrController.Site.Settings;

namespace FcrController.Board.Settings;

/// <summary>Reads a board's settings file. Arguments and initialisers run in the order written, which is the order in the file.</summary>
internal sealed class BoardSettingsReader(SealedReader file)
{
    private readonly ArrayList known = [];

    /// <summary>Format 2 added members at the end of some objects. In a file of format 1 they keep their defaults.</summary>
    private bool IsFormat2 => file.Version >= 2;

    /// <exception cref="UnusableFileException">There is no such thing as partly usable settings.</exception>
    public static BoardSettings FromBytes(byte[]? bytes)
    {
        var found = bytes ?? throw new UnusableFileException("is missing");
        var file = new SealedReader(found, BoardSettings.FileKind, BoardSettings.FileVersion);
        var board = new BoardSettingsReader(file).ReadBoard();
        file.RequireEnd();
        return board;
    }

    private BoardSettings ReadBoard() => new(ReadSite(), ReadWiring())
    {
        Broker = file.ReadBool() ? ReadBroker() : null,
    };

    private SiteSettings ReadSite() => new(ReadController(), ReadMeters(), ReadInverters())
    {
        PowerMeter = file.ReadBool() ? ReadPowerMeter() : null,
        SocEmptyBp = file.ReadInt(),
        SocFullBp = file.ReadInt(),
        CountedSocMs = file.ReadInt(),
    };

    private ControllerSettings ReadController() => new()
    {
        FcrW = file.ReadInt(),
        FollowsSchedule = file.ReadBool(),
        RatedW = file.ReadInt(),
        CapacityJ = file.ReadLong(),
        ChargeEfficiencyBp = file.ReadInt(),
        DischargeEfficiencyBp = file.ReadInt(),
        DeadbandMhz = file.ReadInt(),
        ReserveMode = file.ReadBool(),
        MinimumActivationMs = file.ReadInt(),
        AfrrActivationMs = file.ReadInt(),
        TestMarginBp = file.ReadInt(),
        Strategy = (EnergyStrategy)file.ReadInt(),
        LeadTimeMs = file.ReadInt(),
        InsideDeadband = (DeadbandUse)ReadAddedInt(),
        SteadyLoadW = ReadAddedInt(),
        Afrr = IsFormat2 ? ReadReservations() : new AfrrReservation[0],
    };

    private AfrrReservation ReadReservation() => new()
    {
        StartUtcMs = file.ReadLong(),
        EndUtcMs = file.ReadLong(),
        UpW = file.ReadInt(),
        DownW = file.ReadInt(),
        UpJ = file.ReadLong(),
        DownJ = file.ReadLong(),
    };

    private MeterSettings ReadMeter() => new()
    {
        Protocol = (MeterProtocol)file.ReadInt(),
        Link = file.ReadBool() ? ReadLink() : null,
        Device = file.ReadBool() ? ReadDevice() : null,
        InverterIndex = file.ReadInt(),
        StaleAfterMs = file.ReadInt(),
        FrozenAfterMs = file.ReadInt(),
        Topic = ReadAddedBool() ? file.ReadText() : null,
    };

    private InverterSettings ReadInverter() => new(ReadDevice())
    {
        Bms = file.ReadBool() ? ReadDevice() : null,
        RevertSeconds = file.ReadInt(),
        RequireRevertTimer = file.ReadBool(),
        RatedW = file.ReadInt(),
        CapacityJ = file.ReadLong(),
    };

    private PowerMeterSettings ReadPowerMeter() => new(ReadDevice())
    {
        TrimLimitW = file.ReadInt(),
        CheckTracking = file.ReadBool(),
    };

    private DeviceSettings ReadDevice() => new(ReadLink(), ReadMap())
    {
        Rtu = file.ReadBool(),
        Unit = file.ReadInt(),
        TimeoutMs = file.ReadInt(),
        BaseAddress = file.ReadInt(),
        RequestGapMs = ReadAddedInt(),
        ConnectPauseMs = ReadAddedInt(),
        ShareConnection = ReadAddedBool(),
    };

    private LinkSettings ReadLink() => new(file.ReadText())
    {
        TcpPort = file.ReadInt(),
        Baud = file.ReadInt(),
        DataBits = file.ReadInt(),
        Parity = (SerialParity)file.ReadInt(),
        StopBits = file.ReadInt(),
    };

    private DeviceMap ReadMap() => new(file.ReadText(), ReadEntries())
    {
        RatedW = file.ReadInt(),
        FixedRevertSeconds = file.ReadInt(),
        ReadsFeedWatchdog = file.ReadBool(),
        PrefersSingleWrites = file.ReadBool(),
        Alternative = file.ReadBool() ? ReadMap() : null,
        ReadingLagMs = ReadAddedInt(),
    };

    private MapEntry ReadEntry() => new((Role)file.ReadInt(), file.ReadInt(), (RegisterType)file.ReadInt())
    {
        Model = file.ReadInt(),
        Unit = file.ReadInt(),
        ReadFunction = file.ReadInt(),
        LowWordFirst = file.ReadBool(),
        Scale = file.ReadDouble(),
        ScaleFactorAddress = file.ReadInt(),
        Optional = file.ReadBool(),
        Values = file.ReadBool() ? ReadValues() : null,
        Bits = file.ReadInt(),
        Unless = file.ReadBool(),
        Value = file.ReadDouble(),
        Source = (Role)file.ReadInt(),
        ReadBack = file.ReadBool(),
        OtherModels = ReadAddedBool() ? ReadValues() : null,
        Instance = ReadAddedInt(),
        Magnitude = ReadAddedBool(),
        ZeroIsUnknown = ReadAddedBool(),
        Length = ReadAddedInt(),
        InFlash = ReadAddedBool(),
        Mirror = ReadAddedBool(),
    };

    private BoardWiring ReadWiring() => new()
    {
        DeliveringLampPin = file.ReadInt(),
        ReserveLampPin = file.ReadInt(),
        AlarmRelayPin = file.ReadInt(),
        EnablePin = file.ReadInt(),
        HeartbeatPin = file.ReadInt(),
        Uarts = ReadUarts(),
        Address = file.ReadText(),
        Netmask = file.ReadText(),
        Gateway = file.ReadText(),
        TimeServer = file.ReadText(),
    };

    private UartPins ReadUart() => new(file.ReadText(), file.ReadInt(), file.ReadInt(), file.ReadInt());

    private BrokerSettings ReadBroker() => new(file.ReadText(), file.ReadInt(), file.ReadText())
    {
        SiteName = file.ReadText(),
        ClientId = file.ReadText(),
        User = file.ReadText(),
        Password = file.ReadText(),
        TakesCommands = file.ReadBool(),
        SiteIsUnnamed = ReadAddedBool(),
    };

    private int ReadAddedInt() => IsFormat2 ? file.ReadInt() : 0;

    private bool ReadAddedBool() => IsFormat2 && file.ReadBool();

    private AfrrReservation[] ReadReservations()
    {
        var reservations = new AfrrReservation[file.ReadCount()];
        for (var i = 0; i < reservations.Length; i++)
        {
            reservations[i] = ReadReservation();
        }

        return reservations;
    }

    private MeterSettings[] ReadMeters()
    {
        var meters = new MeterSettings[file.ReadCount()];
        for (var i = 0; i < meters.Length; i++)
        {
            meters[i] = ReadMeter();
        }

        return meters;
    }

    private InverterSettings[] ReadInverters()
    {
        var inverters = new InverterSettings[file.ReadCount()];
        for (var i = 0; i < inverters.Length; i++)
        {
            inverters[i] = ReadInverter();
        }

        return inverters;
    }

    private MapEntry[] ReadEntries()
    {
        var entries = new MapEntry[file.ReadCount()];
        for (var i = 0; i < entries.Length; i++)
        {
            var repeat = file.ReadInt();
            SealedReader.Require(repeat < known.Count);
            entries[i] = repeat < 0 ? ReadEntry() : (MapEntry)known[repeat]!;
            if (repeat < 0)
            {
                known.Add(entries[i]);
            }
        }

        return entries;
    }

    private UartPins[] ReadUarts()
    {
        var uarts = new UartPins[file.ReadCount()];
        for (var i = 0; i < uarts.Length; i++)
        {
            uarts[i] = ReadUart();
        }

        return uarts;
    }

    private int[] ReadValues()
    {
        var values = new int[file.ReadCount()];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = file.ReadInt();
        }

        return values;
    }
}
