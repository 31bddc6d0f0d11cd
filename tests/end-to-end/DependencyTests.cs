using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using FcrController.TestSupport;

namespace FcrController.EndToEnd.Tests;

/// <summary>Holds the code to the layout in docs/architecture.md.</summary>
public partial class DependencyTests
{
    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["controller-core"] = [],
        ["firmware/site"] = ["controller-core"],
        ["firmware/nanoframework"] = ["controller-core", "firmware/site"],
        ["common"] = ["controller-core", "firmware/site"],
        ["firmware/linux"] = ["controller-core", "firmware/site", "firmware/nanoframework", "common"],
        ["pool"] = ["common"],
        ["simulator"] = ["controller-core", "firmware/site", "firmware/nanoframework", "common", "firmware/linux", "pool"],
    };

    private static readonly string[] Projects = [.. MayUse.Keys.Append("tests").SelectMany(layer => FilesIn(layer, "*.csproj"))];

    public static TheoryData<string> ProductProjects =>
        [.. Projects.Where(project => !project.StartsWith("tests/", StringComparison.Ordinal))];

    [Theory]
    [MemberData(nameof(ProductProjects))]
    public void A_project_uses_only_its_own_layer_and_those_below(string project)
    {
        string[] allowed = [LayerOf(project), .. MayUse[LayerOf(project)]];
        Assert.All(ReferencesOf(project), reference => Assert.Contains(LayerOf(reference), allowed));
    }

    [Fact]
    public void Internals_are_open_only_to_projects_that_depend_on_them()
    {
        var byName = Projects.ToDictionary(project => Path.GetFileNameWithoutExtension(project));
        var friendships = ProductAssemblies()
            .SelectMany(assembly => assembly.GetCustomAttributes<InternalsVisibleToAttribute>(), (assembly, friend) =>
                (Owner: byName[assembly.GetName().Name!], Friend: byName[friend.AssemblyName]))
            .ToList();
        Assert.NotEmpty(friendships);
        Assert.All(friendships, pair => Assert.Contains(pair.Owner, AllReferencesOf(pair.Friend)));
    }

    [Fact]
    public void Only_the_core_has_public_types()
    {
        var others = ProductAssemblies().Where(assembly => assembly.GetName().Name != "FcrController.Core").ToList();
        Assert.Contains(others, assembly => assembly.GetName().Name == "fcrsim");
        Assert.Empty(others.SelectMany(assembly => assembly.GetExportedTypes()));
    }

    [Fact]
    public void Namespaces_follow_folders() =>
        Assert.All(Projects, project =>
        {
            var folder = Path.GetDirectoryName(project)!;
            var roots = FilesIn(folder, "*.cs")
                .Where(file => Projects.Where(other => file.StartsWith(Path.GetDirectoryName(other) + "/", StringComparison.Ordinal))
                    .MaxBy(other => Path.GetDirectoryName(other)!.Length) == project)
                .Select(file => (File: file, Name: Namespace().Match(File.ReadAllText(Repository.PathOf(file))).Groups[1].Value))
                .Where(source => source.Name.Length > 0)
                .Select(source =>
                {
                    var ending = Path.GetDirectoryName(source.File)![folder.Length..].Replace('/', '.');
                    Assert.EndsWith(ending, source.Name);
                    return source.Name[..^ending.Length];
                });
            Assert.InRange(roots.Distinct().Count(), 0, 1);
        });

    private static IEnumerable<Assembly> ProductAssemblies() =>
        Directory.GetFiles(AppContext.BaseDirectory, "fcr*.dll", new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive })
            .Select(file => Path.GetFileNameWithoutExtension(file))
            .Where(name => name != "FcrController.EndToEnd.Tests")
            .Select(Assembly.Load);

    private static IEnumerable<string> FilesIn(string folder, string pattern) =>
        Directory.GetFiles(Repository.PathOf(folder), pattern, SearchOption.AllDirectories)
            .Select(FromTop).Where(file => !file.Contains("/obj/") && !file.Contains("/bin/"));

    private static string FromTop(string path) => Path.GetRelativePath(Repository.PathOf(""), path).Replace('\\', '/');

    private static string LayerOf(string project) => MayUse.Keys.Single(layer => project.StartsWith(layer + "/", StringComparison.Ordinal));

    private static IEnumerable<string> ReferencesOf(string project) =>
        XDocument.Load(Repository.PathOf(project)).Descendants("ProjectReference").Select(reference =>
            FromTop(Repository.PathOf(Path.Combine(Path.GetDirectoryName(project)!, reference.Attribute("Include")!.Value))));

    private static IEnumerable<string> AllReferencesOf(string project) =>
        ReferencesOf(project).SelectMany(reference => AllReferencesOf(reference).Append(reference));

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex Namespace();
}
