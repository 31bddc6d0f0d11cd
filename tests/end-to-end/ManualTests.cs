using System.Text.RegularExpressions;
using FcrController.Bench.Faults;
using FcrController.Site.Alarms;
using FcrController.TestSupport;

namespace FcrController.EndToEnd.Tests;

/// <summary>Holds the manual to the programs.</summary>
public partial class ManualTests
{
    private static readonly string[] AllPages =
    [
        "README.md",
        "CONTRIBUTING.md",
        .. ((string[])["docs", "hardware"]).SelectMany(
            folder => Directory.GetFiles(Repository.PathOf(folder), "*.md").Select(page => $"{folder}/{Path.GetFileName(page)}")),
    ];

    public static TheoryData<string> Pages => [.. AllPages];

    public static TheoryData<string> PagesWithCommands => [.. AllPages.Where(page => ShellBlock().IsMatch(Text(page)))];

    /// <summary>A page's blocks run in order in one folder that has the examples, so one may use what another has written.</summary>
    [Theory]
    [MemberData(nameof(PagesWithCommands))]
    public async Task Every_shell_command_that_needs_no_hardware_works_as_typed(string page)
    {
        using var folder = new ScratchFolder();
        var programs = ((string[])["fcrd", "fcrsim", "fcrpool"])
            .Select(name => $"{name}() {{ dotnet '{Path.Combine(AppContext.BaseDirectory, name)}.dll' \"$@\"; }}");
        var script = string.Join('\n', [
            $"cd '{folder.Path}'",
            $"cp -r '{Repository.PathOf("examples")}' .",
            .. programs,
            "set -x",
            .. ShellBlock().Matches(Text(page)).Select(block => block.Groups[1].Value),
        ]);

        var outcome = await ChildProcess.RunAsync("bash", "-e", "-c", script);
        Assert.True(outcome.ExitStatus == 0, $"Exit status {outcome.ExitStatus}:\n{outcome.Error}");
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Every_link_leads_to_a_file_and_to_a_heading_in_it(string page) =>
        Assert.All(Link().Matches(Text(page)), link =>
        {
            var (file, anchor) = (link.Groups["file"].Value, link.Groups["anchor"].Value);
            var target = file.Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, file);
            Assert.True(Path.Exists(Repository.PathOf(target)), link.Value);
            Assert.True(anchor.Length == 0 || Anchors(target).Contains(anchor), link.Value);
        });

    [Fact]
    public void The_readme_leads_to_every_page_in_docs() =>
        Assert.All(
            AllPages.Where(page => page.StartsWith("docs/", StringComparison.Ordinal)),
            page => Assert.Contains($"({page}", Text("README.md")));

    [Fact]
    public void The_manual_has_every_alarm_with_its_advice_and_every_fault_of_the_bench()
    {
        var (alarms, faults) = (Text("docs/faults.md"), Text("docs/bench.md"));
        Assert.All(Enum.GetValues<AlarmKind>(), kind =>
        {
            Assert.Contains($"| `{AlarmCatalog.Name(kind)}` | {AlarmCatalog.Advice(kind)} |", alarms);
            Assert.InRange((int)kind, 0, AlarmCatalog.MostKinds - 1);
        });
        Assert.All(Enum.GetValues<Fault>(), fault => Assert.Contains($"`{FaultCatalog.Name(fault)}`", faults));
    }

    private static string Text(string page) => File.ReadAllText(Repository.PathOf(page));

    /// <summary>As GitHub makes them of the headings.</summary>
    private static IEnumerable<string> Anchors(string page) =>
        Heading().Matches(Text(page))
            .Select(heading => Punctuation().Replace(heading.Groups[1].Value, "").Replace(' ', '-').ToLowerInvariant());

    [GeneratedRegex(@"^```sh\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex ShellBlock();

    [GeneratedRegex(@"\]\((?<file>[^):#]*)(#(?<anchor>[^)]*))?\)")]
    private static partial Regex Link();

    [GeneratedRegex("^#+ (.+)$", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"[^\w \-]")]
    private static partial Regex Punctuation();
}
