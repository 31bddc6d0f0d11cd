using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using FcrController.CommandLine;
using FcrController.Daemon;
using FcrController.Pool.Commands;
using FcrController.Simulator;
using FcrController.TestSupport;

namespace FcrController.EndToEnd.Tests.Shell;

public sealed partial class HelpTests
{
    public static TheoryData<string> Programs => ["fcrd", "fcrsim", "fcrpool"];

    [Theory]
    [MemberData(nameof(Programs))]
    public async Task The_bare_program_prints_its_help(string program)
    {
        var outcome = await RunAsync(program);

        Assert.Equal((0, ""), (outcome.ExitStatus, outcome.Error));
        Assert.Matches($"(?s)Commands:.*Examples:\n  {program} ", outcome.Output);
    }

    [Theory]
    [MemberData(nameof(Programs))]
    public async Task Every_help_has_an_example_that_its_command_accepts(string program)
    {
        List<string> faults = [];
        foreach (var (path, command) in Leaves(Create(program), []))
        {
            var help = (await RunAsync(program, [.. path, "--help"])).Output;
            var examples = Examples.Of(command);
            if (examples.Count == 0 || !help.Contains($"  {examples[0]}\n", StringComparison.Ordinal))
            {
                faults.Add($"{string.Join(' ', path)} shows no example.");
            }

            foreach (var example in examples)
            {
                // What a shell would take for itself.
                var words = CommandLineParser.SplitCommandLine(Redirection().Replace(example, "")).ToList();
                var parsed = Create(program).Parse(words[(words.IndexOf(program) + 1)..]);
                if (!words.Contains(program) || parsed.Errors.Count > 0 || parsed.CommandResult.Command.Name != command.Name)
                {
                    faults.Add($"{example}: {string.Join(' ', parsed.Errors)}");
                }
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    [Fact]
    public async Task A_command_without_its_verb_prints_help_but_does_not_pass_for_done()
    {
        var outcome = await RunAsync("fcrd", "test");

        Assert.Equal(2, outcome.ExitStatus);
        Assert.Contains("fcrd test capacity --start +3m", outcome.Output);
        Assert.Contains("statuss", (await RunAsync("fcrd", "statuss")).Error);
    }

    [Fact]
    public void Every_command_of_an_installed_site_finds_its_site_file_unasked()
    {
        var root = FcrdCommands.Create();

        Assert.Empty(root.Parse("outage --notified").Errors);
        Assert.All(
            Leaves(root, []).Where(leaf => leaf.Path is not ["init"]),
            leaf => Assert.Equal("/etc/fcrd/site.toml", root.Parse(leaf.Path).GetValue<string>("--site")));
    }

    private static RootCommand Create(string program) => program switch
    {
        "fcrd" => FcrdCommands.Create(),
        "fcrsim" => FcrsimCommands.Create(),
        _ => FcrpoolCommands.Create(),
    };

    private static IEnumerable<(string[] Path, Command Command)> Leaves(Command command, string[] path) =>
        command.Subcommands.Count == 0 ? [(path, command)] : command.Subcommands.SelectMany(inner => Leaves(inner, [.. path, inner.Name]));

    private static async Task<CommandOutcome> RunAsync(string program, params string[] args)
    {
        using StringWriter output = new(), error = new();
        return new(await CommandRunner.RunAsync(Create(program), args, output, error), output.ToString(), error.ToString());
    }

    [GeneratedRegex(" [<>] .*")]
    private static partial Regex Redirection();
}
