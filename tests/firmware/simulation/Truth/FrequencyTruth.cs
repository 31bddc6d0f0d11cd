using FcrController.Bench.Devices;
using FcrController.Bench.Faults;
using FcrController.Simulation.Tests.World;
using FcrController.Site.Settings;

namespace FcrController.Simulation.Tests.Truth;

/// <summary>The grid's frequency, together with those lies about it that no controller could have seen through.</summary>
internal sealed class FrequencyTruth
{
    /// <summary>A sample may be 3 s old, and the seconds at both ends are partial.</summary>
    public const int LagSeconds = 5;

    /// <summary>Meters must be this far apart, for this long, before a controller has to know that one lies.</summary>
    private const int PlainErrorMhz = 60;
    private const int PlainSeconds = 15;

    /// <summary>A lie that keeps returning takes 30 s of agreement to be forgiven.</summary>
    private const int AcquittalSeconds = 40;

    private static readonly Interval Anything = Interval.Around(5_000);
    private static readonly FaultSet Stalling = FaultSet.Of(Fault.Silent, Fault.Unplugged, Fault.OldBuffer);
    private static readonly FaultSet Garbling = FaultSet.Of(Fault.Frozen, Fault.Disagree, Fault.OutOfRange);

    private readonly SimulatedSite world;
    private readonly Source[] sources;
    private readonly DeviceTruth[] witnesses;

    public FrequencyTruth(SimulatedSite world, Func<string, DeviceTruth> device)
    {
        this.world = world;
        sources = [.. world.Settings.Meters.Select((meter, index) =>
            new Source(device(meter.Protocol == MeterProtocol.Inverter ? $"inverter{meter.InverterIndex + 1}" : $"meter{index + 1}")))];
        witnesses = [.. world.Bench.Devices.Where(one => one.Repertoire.Has(Fault.ReadsHigh)).Select(one => device(one.Subject))];
    }

    /// <summary>What a controller may have taken f − 50 Hz to be in each second, in mHz.</summary>
    public History Believable { get; } = new();

    /// <summary>What it may be acting on now.</summary>
    public Interval Recent { get; private set; }

    /// <summary>A meter is well, and nothing gives the controller a reason to doubt it.</summary>
    public bool MustBeSeen { get; private set; }

    /// <summary>For how long no meter has given anything.</summary>
    public int BlindSeconds { get; private set; }

    /// <summary>A meter lies, and the others have plainly outvoted it.</summary>
    public bool HasOutvoted { get; private set; }

    /// <param name="runs">The controller has run throughout the second.</param>
    public void EndSecond(bool runs)
    {
        var believable = Interval.Of(world.DeviationMhz);
        bool anyWell = false, blind = true, disputed = false;
        HasOutvoted = false;
        foreach (var source in sources)
        {
            var (truth, device) = (source.Truth, source.Truth.Device);
            believable = believable.With(Interval.Of(world.DeviationMhz + device.ErrorMhz).Widened(device.ScatterMhz));
            FollowAcquittal(source);
            anyWell |= truth.IsWell && !source.MayBeOutvoted;
            blind &= GivesNothing(truth);
            if (truth.IsWell)
            {
                source.WasSeenOnTime = runs;
                source.PlainSeconds = 0;
                continue;
            }

            if (Lie(source, runs) is { } lie)
            {
                believable = believable.With(lie);
            }

            // A meter that lied may still be in dispute with the others when it has stopped.
            source.MayBeDisputed |= truth.Seen.HasAny(FaultKinds.Lies);
            var outvoted = source.PlainSeconds > PlainSeconds && source.Opponents >= 2;
            HasOutvoted |= outvoted;
            disputed |= source.MayBeDisputed && !outvoted;
        }

        foreach (var source in sources)
        {
            source.MayBeDisputed &= !source.Truth.IsWell;
        }

        Believable.Add(believable);
        Recent = Believable.Over(LagSeconds);
        MustBeSeen = runs && anyWell && !disputed;
        BlindSeconds = Streak.Next(BlindSeconds, blind);
    }

    /// <summary>Good telegrams that were still waiting, or were frozen unsent, may arrive after their meter has failed.</summary>
    private static bool GivesNothing(DeviceTruth source) => source.Device is TelegramSender sender
        ? source.Steady.HasAny(Stalling) || (source.Steady.HasAny(Garbling) && !sender.IsBehind && !source.Seen.HasAny(Stalling))
        : source.Steady.HasAny(FaultKinds.Muting) || source.Steady.Has(Fault.OutOfRange);

    /// <summary>A source that was caught lying is used again only once it has been seen to agree with another.</summary>
    private void FollowAcquittal(Source source)
    {
        var truth = source.Truth;
        var isMeter = truth.Device is TelegramSender;
        var lies = truth.Seen.HasAny(isMeter ? FaultKinds.FalseFrequency : FaultKinds.FalseFrequency | FaultKinds.Misleading);
        if (lies || source.MayBeOutvoted)
        {
            var canBeCompared = witnesses.Any(other => other != truth && other.IsWell && (isMeter || other.Device is TelegramSender));
            source.AgreedSeconds = Streak.Next(source.AgreedSeconds, canBeCompared && !lies);
            source.MayBeOutvoted = (sources.Length > 1 || witnesses.Length > 2) && source.AgreedSeconds < AcquittalSeconds;
        }
    }

    /// <summary>What a source that is not well may rightly be believed to have said; null if nothing.</summary>
    private Interval? Lie(Source source, bool runs)
    {
        var (seen, device) = (source.Truth.Seen, source.Truth.Device);
        source.WasSeenOnTime &= runs && !seen.Has(Fault.ClockOff);
        if (device is not TelegramSender && seen.HasAny(FaultKinds.Misleading))
        {
            source.PlainSeconds = 0;
            return Anything;
        }

        // Without one telegram on time to go by, a steady delay looks like a clock that is behind.
        if (device is TelegramSender sender && (seen.HasAny(FaultKinds.Delaying) || sender.IsBehind || source.WasBehind))
        {
            source.WasBehind = sender.IsBehind;
            source.PlainSeconds = 0;
            return source.WasSeenOnTime ? null : Believable.Over(200).With(sender.SentMhz);
        }

        if (!seen.HasAny(FaultKinds.FalseFrequency))
        {
            source.PlainSeconds = 0;
            return null;
        }

        var shownMhz = seen.Has(Fault.StuckAtNominal) ? 0 : world.DeviationMhz + 540;

        // Beyond full activation a wrong reading asks for the same power.
        var errorMhz = Math.Abs(Math.Clamp(shownMhz, -200, 200) - Math.Clamp(world.DeviationMhz, -200, 200));
        var plain = runs && source.Truth.Steady.HasAny(FaultKinds.FalseFrequency) && errorMhz > PlainErrorMhz;
        var anotherMeterIsWell = Array.Exists(sources, other => other.Truth is { IsWell: true, Device: TelegramSender });
        var allies = witnesses.Count(witness => witness != source.Truth && witness.Seen.HasAny(FaultKinds.FalseFrequency));
        var opponents = witnesses.Count(witness => witness.IsWell) - allies;
        source.Opponents = source.PlainSeconds == 0 ? opponents : Math.Min(source.Opponents, opponents);
        source.PlainSeconds = Streak.Next(source.PlainSeconds, plain && anotherMeterIsWell);
        var lie = Interval.Of(shownMhz).Widened(Math.Abs(device.ErrorMhz) + device.ScatterMhz);
        var liarsAreMore = source.Opponents <= 0;
        if (source.PlainSeconds <= PlainSeconds || liarsAreMore)
        {
            return lie;
        }

        // Between two meters alone the safe side is taken, and that may be the liar's.
        return source.Opponents < 2 && Interval.Of(world.DeviationMhz).With(0).Contains(shownMhz) ? lie : null;
    }

    /// <summary>A meter of the site file.</summary>
    private sealed class Source(DeviceTruth truth)
    {
        public DeviceTruth Truth => truth;

        /// <summary>By this run of the controller, and since its clock last stepped.</summary>
        public bool WasSeenOnTime { get; set; }

        public bool WasBehind { get; set; }

        public bool MayBeDisputed { get; set; }

        public bool MayBeOutvoted { get; set; }

        public int AgreedSeconds { get; set; }

        /// <summary>For how long it has been far from another meter that is well.</summary>
        public int PlainSeconds { get; set; }

        /// <summary>How many devices that measure frequency have been well all that time, less those that lie as well.</summary>
        public int Opponents { get; set; }
    }
}
