using FcrController.CommandLine;
using FcrController.Core;
using FcrController.Site.Settings;
using FcrController.SiteFile.Sections;
using FcrController.Toml;

namespace FcrController.SiteFile;

/// <summary>A site file, read and checked. One file serves fcrd and fcrsim.</summary>
internal sealed class SiteDescription
{
    private SiteDescription(string path, TomlTable root, bool allowUnfit, bool allowWeak)
    {
        root.Allow(
            "delivery_point", "battery", "control", "energy_management", "meter", "inverter", "power_meter", "model",
            "storage", "web", "mqtt", "modbus_server", "clock", "gpio", "board", "afrr", "derogations", "provider");
        Path = path;
        var control = new ControlSections(root);
        var devices = new DeviceSections(root, control.Controller);
        Name = control.Name ?? System.IO.Path.GetFileNameWithoutExtension(path);
        Ean = control.Ean;
        Site = new SiteSettings(control.Controller, devices.Meters, devices.Inverters)
        {
            PowerMeter = devices.PowerMeter,
            SocEmptyBp = control.SocEmptyBp,
            SocFullBp = control.SocFullBp,
            CountedSocMs = control.CountedSocMs,
        };
        PowerMeterAccuracyPercent = devices.PowerMeterAccuracyPercent;
        DeviceWarnings = devices.Warnings;
        Derogations = Derogations.Read(root.Table("derogations"));
        Model = ModelSettings.Read(root.Table("model"));
        Telemetry = TelemetrySettings.Read(root);
        Hardware = HardwareSettings.Read(root);
        Board = new BoardSection(root);
        if (!allowUnfit && !allowWeak)
        {
            control.RefuseWeakBattery();
        }

        if (!allowUnfit)
        {
            control.RefuseEmptyBand();
        }
    }

    public string Path { get; }

    /// <summary>The file is not Unicode, and was read as Windows-1252.</summary>
    public bool EncodingIsGuessed { get; private init; }

    public string Name { get; }

    /// <summary>The Delivery Point's code, for the documents that go to Elia.</summary>
    public string? Ean { get; }

    public SiteSettings Site { get; }

    public ControllerSettings Controller => Site.Controller;

    /// <summary>Of the whole measuring chain, as declared to Elia.</summary>
    public double PowerMeterAccuracyPercent { get; }

    public IReadOnlyList<string> DeviceWarnings { get; }

    public Derogations Derogations { get; }

    public ModelSettings Model { get; }

    public TelemetrySettings Telemetry { get; }

    public HardwareSettings Hardware { get; }

    public BoardSection Board { get; }

    /// <param name="allowUnfit">Also take a battery too small or too weak for its volume, so that a dry run can show how it fails.</param>
    /// <param name="allowWeak">Take one that is only too weak, so that a replay can show what it leaves undelivered.</param>
    public static SiteDescription Load(string path, bool allowUnfit = false, bool allowWeak = false) =>
        new(path, TomlFile.Load(path, out var guessed), allowUnfit, allowWeak) { EncodingIsGuessed = guessed };

    /// <summary>For a study that looks for the volume. Where the file gives none, the smallest that a file may give stands in.</summary>
    public static SiteDescription LoadForSizing(string path)
    {
        var root = TomlFile.Load(path, out _);
        var point = root.Enter("delivery_point", childLine: 1);
        if (!point.Has("fcr_mw"))
        {
            point.Set("fcr_mw", 0.0001, valueLine: 1);
        }

        return new(path, root, allowUnfit: true, allowWeak: true);
    }

    /// <summary>For a file that is about to be written to this path.</summary>
    public static SiteDescription Parse(string text, string path) =>
        new(path, TomlFile.Parse(text, path), allowUnfit: false, allowWeak: false);

    /// <summary>For the commands that talk to devices, or play them.</summary>
    public SiteDescription RequireDevices() =>
        Site.Meters.Length == 0 ? throw BadInputException.In(Path, "this command needs at least one [[meter]].")
        : Site.Inverters.Length == 0 ? throw BadInputException.In(Path, "this command needs at least one [[inverter]].")
        : this;
}
