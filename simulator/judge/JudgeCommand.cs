using System.CommandLine;
using FcrController.CommandLine;
using FcrController.Judge.Activation;
using FcrController.Judge.Availability;
using FcrController.Judge.Commands;
using FcrController.Judge.Delivery;
using FcrController.Judge.Envelope;
using FcrController.Judge.Measurements;
using FcrController.Judge.Prequalification;
using FcrController.Tables;

namespace FcrController.Judge;

/// <summary>fcrsim judge.</summary>
internal static class JudgeCommand
{
    private const string TestTimes = "--signal 2026-03-02T12:58 --start 2026-03-02T13:00 --mw 1";
    private const string BidsTable = "bids";

    public static Command Create() => new("judge", "Score measured traces as Elia would. Exit status: 0 passed, 1 failed, 2 cannot judge.")
    {
        Delivery(),
        Activation(),
        Envelope(),
        ExportedTest(),
        Prequalification(),
        Availability("capacity", "No effect: this test goes up, then down.", (trace, test, _) => new CapacityJudgement(trace, test)),
        Availability("energy", "Up, the default, is injection.", (trace, test, direction) => new EnergyJudgement(trace, test, direction)),
    };

    private static Command Delivery()
    {
        var mw = JudgeOptions.Mw("--mw", "The FCR volume. Default: the trace's fcr_volume_mw.");
        var load = Options.Number("--steady-load-mw", "Other load behind the meter, which the trace's baseline leaves out.", -3000, 3000);
        load.HelpName = "P";
        var noReserveMode = new Option<bool>("--no-reserve-mode") { Description = "A derogation: the unit may run out after its 25 min." };
        var (energyTests, capacityTests, derogations) = (JudgeOptions.EnergyTests(), JudgeOptions.CapacityTests(), new DerogationFlags());
        Option[] options = [mw, load, energyTests, capacityTests, .. derogations.All, noReserveMode];
        const string description = "Did it deliver? Each quarter-hour by TenneT's corridor and slope, and Art. II.11.6 to II.11.9.";
        return TraceCommand.Create("delivery", description, options, (trace, input) =>
            new DeliveryJudgement(trace.SizedFor(input.Get(mw)), new()
            {
                Mw = input.Get(mw),
                SteadyLoadMw = input.Get(load) ?? 0,
                Envelope = derogations.Read(input.Parsed),
                ExemptFromReserveMode = input.Get(noReserveMode),
                Exemptions = Exemptions.Of(input.Get(energyTests) ?? [], input.Get(capacityTests) ?? []),
            })).WithExample("fcrsim judge delivery trace.csv --report delivery.html");
    }

    private static Command Activation()
    {
        var mw = JudgeOptions.Mw("--mw", "The FCR volume. Default: the trace's fcr_volume_mw.");
        var variations = JudgeOptions.Variations();
        var bidsPath = new Option<string?>("--bids") { Description = "The volumes (start,end,mw) that were bid.", HelpName = "CSV" };
        var (energyTests, capacityTests) = (JudgeOptions.EnergyTests(), JudgeOptions.CapacityTests());
        Option[] options = [mw, variations, bidsPath, energyTests, capacityTests];
        Judgement Score(MeasuredTrace trace, TraceInput input)
        {
            var bids = input.Get(bidsPath) is { } path ? ReadBids(path, input.Table.ForSideTable(BidsTable)) : [];
            var largestMw = bids.Select(bid => (double?)bid.Mw).Append(input.Get(mw)).Max();
            return new ActivationJudgement(trace.SizedFor(largestMw), new(input.Get(mw))
            {
                Variations = input.Get(variations) ?? [],
                Bids = bids,
                EnergyTestStarts = input.Get(energyTests) ?? [],
                CapacityTestStarts = input.Get(capacityTests) ?? [],
            });
        }

        return TraceCommand.Create("activation", "Score Frequency Variations (Annex 13).", options, Score, [BidsTable])
            .WithExample("fcrsim judge activation trace.csv --mw 1 --report activation.html");
    }

    private static Command Envelope()
    {
        var mw = JudgeOptions.Mw("--mw", "The FCR volume. Default: the trace's fcr_volume_mw.");
        var (variations, derogations) = (JudgeOptions.Variations(), new DerogationFlags());
        Option[] options = [mw, variations, .. derogations.All];
        return TraceCommand.Create("envelope", "Score the speed: 2 s, 15 s and 30 s (Art. II.11).", options, (trace, input) =>
            new EnvelopeJudgement(
                trace.SizedFor(input.Get(mw)), input.Get(mw), input.Get(variations) ?? [], derogations.Read(input.Parsed)))
            .WithExample("fcrsim judge envelope trace.csv --mw 1");
    }

    private static Command ExportedTest()
    {
        var bidMw = JudgeOptions.Mw("--bid-mw", "The whole bid, when Elia tests only part of it. Default: the trace's fcr_volume_mw.");
        var (accuracy, derogations) = (JudgeOptions.MeterAccuracy(), new DerogationFlags());
        const string description = "Score the test that the trace names, as written by fcrd export --test.";
        return TraceCommand.Create("test", description, [bidMw, accuracy, .. derogations.All], (trace, input) =>
            NamedTest.OfGroup([.. input.Files.Select(file => file.ReadTest())])
                .Judge(trace, input.Get(bidMw), input.Get(accuracy) ?? Contract.MeterAccuracyPercent, derogations.Read(input.Parsed)))
            .WithExample("fcrsim judge test test.csv --report test.html");
    }

    private static Command Prequalification()
    {
        var start = Options.Time("--start", "The start of the first step.", required: true);
        var mw = JudgeOptions.Mw("--mw", "The declared volume, DP_FCR,cb.", required: true);
        var rest = Options.Number(
            "--rest", "Seconds at zero power between the upward and the downward half. Default: 120.", 0, JudgeOptions.LongestRestSeconds);
        rest.HelpName = "S";
        var followUp = Options.Time("--follow-up-start", "The start of phase 2. Default: the end of phase 1.");
        var (accuracy, derogations) = (JudgeOptions.MeterAccuracy(), new DerogationFlags());
        Option[] options = [start, mw, rest, followUp, accuracy, .. derogations.All];
        return TraceCommand.Create("prequal", "Score a prequalification test (Annex 7).", options, (trace, input) =>
            new PrequalificationJudgement(trace.SizedFor(input.Get(mw)), new(input.Get(start)!.Value, input.Get(mw)!.Value)
            {
                Rest = input.Get(rest) is { } seconds ? TimeSpan.FromSeconds(seconds) : PrequalificationTest.DefaultRest,
                FollowUpStart = input.Get(followUp),
                MeterAccuracyPercent = input.Get(accuracy) ?? Contract.MeterAccuracyPercent,
                Envelope = derogations.Read(input.Parsed),
            })).WithExample("fcrsim judge prequal trace.csv --start 2026-03-02T13:00 --mw 1");
    }

    private static Command Availability(
        string name, string directionHelp, Func<MeasuredTrace, AvailabilityTest, Direction, Judgement> judge)
    {
        var signal = Options.Time("--signal", "When Elia sent the test signal.", required: true);
        var start = Options.Time("--start", "The start of the first ramp, at least 2 min after the signal.", required: true);
        var mw = JudgeOptions.Mw("--mw", "The volume tested.", required: true);
        var bidMw = JudgeOptions.Mw("--bid-mw", "The whole bid, when Elia tests only part of it. Default: the volume tested.");
        var direction = new Option<string?>("--direction") { Description = directionHelp }.AcceptOnlyFromAmong("up", "down");
        Option[] options = [signal, start, mw, direction, bidMw];
        return TraceCommand.Create(name, $"Score the {name} availability test (Annex 12).", options, (trace, input) =>
        {
            var test = new AvailabilityTest(input.Get(signal)!.Value, input.Get(start)!.Value, input.Get(mw)!.Value)
            {
                BidMw = input.Get(bidMw),
            };
            return judge(trace.SizedFor(test.BidMw ?? test.Mw), test, input.Get(direction) == "down" ? Direction.Down : Direction.Up);
        }).WithExample($"fcrsim judge {name} trace.csv {TestTimes}");
    }

    private static List<(Interval Interval, double Mw)> ReadBids(string path, TableOptions options) =>
    [
        .. Period.ReadAll(path, options).Select(bid => (double)bid.Mw is >= 0 and <= JudgeOptions.HighestMw
            ? (Interval.Between(bid.Start, bid.End), (double)bid.Mw)
            : throw bid.Error($"a bid must be from 0 to {JudgeOptions.HighestMw} MW.")),
    ];
}
