using FcrController.Commissioning.Connections;
using FcrController.Commissioning.Survey;
using FcrController.Core;
using FcrController.Host.Commands;
using FcrController.Site;
using FcrController.Site.Inverters;
using FcrController.Site.Meters;
using FcrController.Site.Registers;
using FcrController.Site.Settings;

namespace FcrController.Commissioning.Probe;

/// <summary>
/// What a probe found. It writes nothing, so it can check a sign only against a setpoint or a meter that is already there.
/// </summary>
internal sealed class ProbeFindings
{
    /// <summary>Under 2 % of the rating, a sign is noise.</summary>
    private const int NoiseShare = 50;

    /// <summary>Enough for two telegrams of a slow meter, or a SunSpec search in which each wrong address times out.</summary>
    private const int PatienceMs = 7_000;

    /// <summary>About what it takes to walk a long SunSpec chain and read it twice.</summary>
    private const int RequestsToRead = 60;

    /// <summary>A SunSpec chain without its end marker is waited for, in case the device is still starting.</summary>
    private const int OpenChainPatienceMs = 15_000;

    private const int SecondReadingMs = 1_500;

    private readonly SiteSettings site;
    private readonly ISurroundings surroundings;
    private readonly List<string> details = [];
    private readonly List<string> problems = [];
    private string subject = "";

    private ProbeFindings(SiteSettings site, ISurroundings surroundings) => (this.site, this.surroundings) = (site, surroundings);

    /// <summary>Each device and its registers, line by line.</summary>
    public IReadOnlyList<string> Details => details;

    /// <summary>Each is a sentence that starts with the device that it concerns.</summary>
    public IReadOnlyList<string> Problems => problems;

    public string Verdict => problems.Count == 0
        ? "Ready: no problem found that would keep fcrd run from delivering."
        : $"Not ready: {problems.Count} {(problems.Count == 1 ? "problem" : "problems")} found.";

    public static ProbeFindings Obtain(SiteSettings site, ISurroundings surroundings)
    {
        var (devices, nowMs) = ReadAll(site, surroundings);
        var findings = new ProbeFindings(site, surroundings);
        findings.Describe(devices, nowMs);
        return findings;
    }

    /// <summary>The devices as last read, with their connections closed, and the time of that.</summary>
    public static (SiteDevices Devices, long NowMs) ReadAll(SiteSettings site, ISurroundings surroundings)
    {
        using var session = new DeviceSession(site, surroundings, readOnly: true);
        var devices = session.Devices;
        var meters = devices.Meters.Meters.Where((_, index) => site.Meters[index].Protocol != MeterProtocol.Mqtt).ToList();
        var mapped = devices.Fleet.Inverters.SelectMany(inverter => new[] { inverter.Device, inverter.Bms })
            .Append(devices.PowerMeter?.Device).OfType<MappedDevice>().ToList();
        session.RunUntil(
            () => meters.TrueForAll(meter => meter.IsHealthy(session.NowMs)) && mapped.TrueForAll(device => device.Online),
            PatienceMs + mapped.Sum(device => device.Settings.ConnectPauseMs + (RequestsToRead * device.Settings.RequestGapMs)));
        session.RunUntil(
            () => !mapped.Exists(device => device is { Online: false, Unsuitable: false } && device.MayLackModels(session.NowMs)),
            OpenChainPatienceMs);

        // A rating, a rising limit and a SoC each count only once they have been read again.
        session.RunUntil(() => false, SecondReadingMs + mapped.Sum(device => device.Points.Blocks.Length * device.Settings.RequestGapMs));
        devices.Fleet.Refresh(tick: true, session.NowMs);
        return (devices, session.NowMs);
    }

    private void Describe(SiteDevices devices, long nowMs)
    {
        foreach (var (index, meter) in devices.Meters.Meters.Index())
        {
            Begin($"Meter {index + 1}", DeviceWords.Of(site.Meters[index]));
            DescribeMeter(meter, site.Meters[index], nowMs);
        }

        foreach (var (index, inverter) in devices.Fleet.Inverters.Index())
        {
            Begin($"Inverter {index + 1}", DeviceWords.Of(inverter.Settings.Device));
            DescribeInverter(inverter, index + 1);
        }

        if (problems.Count == 0)
        {
            CheckVolume(devices.Fleet.Inverters);
        }

        if (devices.PowerMeter is { Device: var powerMeter })
        {
            Begin("Power meter", DeviceWords.Of(powerMeter.Settings));
            if (DescribeDevice(powerMeter))
            {
                CheckPower(
                    powerMeter, devices.Fleet.MeasuredW(nowMs), "the inverters' own power", site.Controller.RatedW,
                    "its current transformers, or set reversed");
            }
        }
    }

    private void CheckVolume(Inverter[] inverters)
    {
        subject = "Battery";
        var chargeW = inverters.Sum(inverter => (double)inverter.OfferedChargeW);
        var dischargeW = inverters.Sum(inverter => (double)inverter.OfferedDischargeW);
        if (Math.Min(chargeW, dischargeW) < site.Controller.FcrW)
        {
            Problem($"its ratings and limits allow {PowerWords.Size(chargeW)} of charging and {PowerWords.Size(dischargeW)} of "
                + $"discharging, less than the FCR volume of {PowerWords.Size(site.Controller.FcrW)}.");
        }
    }

    private void Begin(string newSubject, string device)
    {
        subject = newSubject;
        details.Add($"{subject}: {device}");
    }

    private void Say(string text) => details.Add("  " + text);

    private void Problem(string text) => problems.Add($"{subject}: {text}");

    private void DescribeMeter(FrequencyMeter meter, MeterSettings settings, long nowMs)
    {
        if (settings.Protocol == MeterProtocol.Mqtt)
        {
            Say("It was not tried: only fcrd run receives it.");
            return;
        }

        if (meter is PolledMeter polled && settings.Device != null && !DescribeDevice(polled.Device))
        {
            return;
        }

        if (meter.IsHealthy(nowMs))
        {
            Say(FormattableString.Invariant(
                $"{(Contract.NominalMhz + meter.DeviationMhz) / 1_000.0:0.000} Hz, {meter.DeviationMhz:+0;-0;0} mHz from nominal"));
        }
        else
        {
            var remedy = meter is PolledMeter ? " Check the register's type, scale and word order." : "";
            Problem($"no valid frequency: {meter.Problem}.{remedy}");
        }
    }

    private void DescribeInverter(Inverter inverter, int number)
    {
        var online = DescribeDevice(inverter.Device);
        if (inverter.Bms != null)
        {
            Begin($"BMS {number}", DeviceWords.Of(inverter.Bms.Settings));
            online &= DescribeDevice(inverter.Bms);
            subject = $"Inverter {number}";
        }

        if (!online)
        {
            return;
        }

        foreach (var obstacle in InverterObstacles.Of(inverter))
        {
            Problem(obstacle);
        }

        Say($"It allows {PowerWords.Size(inverter.OfferedChargeW)} of charging and {PowerWords.Size(inverter.OfferedDischargeW)} of "
            + (InverterObstacles.GivesLiveLimits(inverter) ? "discharging." : "discharging, by its rating: it gives no live limits."));
        var setpointW = StandingSetpointW(inverter);
        if (setpointW != Unknown.Value && Math.Abs(setpointW) > 2 * Math.Max(site.Controller.RatedW, inverter.RatedW))
        {
            Problem("the setpoint that stands is far beyond the rating: check its word order and scale.");
        }
        else
        {
            CheckPower(inverter.Device, setpointW, "the setpoint that stands", inverter.RatedW, "'positive' in its profile");
        }
    }

    /// <summary>Unknown where it cannot be read, or is not switched on.</summary>
    private static int StandingSetpointW(Inverter inverter) =>
        inverter.Device.Points.Known(Role.Enable) is { } enable && !enable.Shows(enable.Entry.Value)
            ? Unknown.Value
            : inverter.ShownSetpointW;

    /// <summary>False if it could not be read.</summary>
    private bool DescribeDevice(MappedDevice device)
    {
        if (!device.Online)
        {
            Problem($"{(device.Unsuitable ? "it is not what its profile describes" : "it cannot be read")}: {device.Problem}.");
            if (device.Unsuitable)
            {
                using var reader = new ModbusReader(device.Settings, surroundings);
                var survey = SunSpecSurvey.Take(reader, device.Settings.Unit, device.Settings.BaseAddress);
                Say(survey?.ToString() ?? "It is no SunSpec device.");
            }

            return false;
        }

        if (device.Chain is { } chain)
        {
            Say(SunSpecSurvey.Of(chain).ToString());
            Say($"It is read as: {device.Map.Name}");
            if (!chain.Ended)
            {
                Say("Its models have no end marker. If it has only just started, more may appear.");
            }
        }

        foreach (var point in device.Points.Points.Where(point => point.ValueIsRead || point.Entry.IsSetpoint))
        {
            Say(PointWords.Describe(point));
        }

        return true;
    }

    /// <summary>A float with swapped words is as often absurdly small as absurdly large.</summary>
    private static bool LooksSwapped(Point point) =>
        point is { Role: Role.Power, Known: true, Entry.Type: RegisterType.Float32 } && Math.Abs(point.Value) is > 0 and < 1e-4;

    /// <summary>Holds a device's power against reason, and against another power that should be like it.</summary>
    private void CheckPower(MappedDevice device, int otherW, string other, int ratedW, string remedy)
    {
        var powerW = device.Points.PowerW(0);
        var noiseW = ratedW / NoiseShare;
        var otherFlows = otherW != Unknown.Value && Math.Abs(otherW) > noiseW;
        if (powerW == Unknown.Value)
        {
            Problem("it gives no power.");
        }
        else if (Math.Abs(powerW) > 2 * site.Controller.RatedW || (otherFlows && device.Points.Points.Any(LooksSwapped)))
        {
            Problem("its power is not plausible for this site: check the word order and the scale.");
        }
        else if (!otherFlows || Math.Abs(powerW) <= noiseW)
        {
            Say($"The sign was not checked: that takes some power both here and in {other}.");
        }
        else if (Math.Sign(powerW) != Math.Sign(otherW))
        {
            Problem($"it reads {PowerWords.Of(powerW)}, the opposite sign of {other}, {PowerWords.Of(otherW)}. Check {remedy}.");
        }
        else
        {
            Say($"The sign agrees with {other}, {PowerWords.Of(otherW)}.");
        }
    }
}
