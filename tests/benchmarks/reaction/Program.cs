using System.CommandLine;
using FcrController.CommandLine;
using FcrController.ReactionBenchmark;

var fcrd = new Option<string>("--fcrd") { Description = "The published fcrd.", Required = true };
var seconds = Options.Number("--seconds", "How long to measure. [default: 60]", 10, 86_400);
var rate = Options.Number("--rate", "Telegrams a second. [default: 10]", 1, 100);
var stress = new Option<bool>("--stress") { Description = "Stall the disk, hang the broker and flood the API." };
var history = new Option<string>("--history") { Description = "Page through the journal of scripts/made-up-journal in this folder." };
var root = new RootCommand("Times fcrd's reaction beside socat. Exits with 1 if a target is missed.")
{
    fcrd, seconds, rate, stress, history,
};
root.SetAction(parsed =>
{
    using var setUp = new SetUp(Path.GetFullPath(parsed.GetRequiredValue(fcrd)), parsed.GetValue(stress), parsed.GetValue(history));
    var figures = new Race(setUp, parsed.GetValue(rate) ?? 10).Run(parsed.GetValue(seconds) ?? 60);
    var mostMb = parsed.GetValue(stress) ? 50 : setUp.Pager is not null ? 40 : 30;
    var met = figures.Print(Console.Out, loaded: parsed.GetValue(stress) || setUp.Pager is not null, mostMb);
    return (setUp.Pager is null || Paging.Print(setUp.Pager, Console.Out)) && met ? ExitStatus.Done : ExitStatus.Failed;
});
return await CommandRunner.RunAsync(root, args, Console.Out, Console.Error);
