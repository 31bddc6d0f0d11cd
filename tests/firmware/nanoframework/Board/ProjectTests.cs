using System;
using System.Xml.Linq;
using FcrController.TestSupport;

namespace FcrController.Portable.Tests.Board;

/// <summary>The .NET SDK cannot build an .nfproj, so these hold what can be seen of it.</summary>
public sealed class ProjectTests
{
    [Theory]
    [InlineData("board/FcrController.Esp32.nfproj")]
    [InlineData("core/FcrController.Core.nfproj")]
    [InlineData("site/FcrController.Site.nfproj")]
    [InlineData("self-test/FcrController.SelfTest.nfproj")]
    public void References_and_packages_agree_and_mscorlib_is_the_one_that_the_build_checks_against(string project)
    {
        var path = Repository.PathOf($"firmware/nanoframework/{project}");
        var packages = Elements(Path.Combine(Path.GetDirectoryName(path)!, "packages.config"), "package")
            .Select(package => $"{package.Attribute("id")!.Value}.{package.Attribute("version")!.Value}").ToList();
        var portable = Repository.PathOf("firmware/nanoframework/portable/FcrController.Portable.csproj");

        Assert.Equal(packages, Elements(path, "HintPath").Select(hint => hint.Value.Split('\\')[2]).Distinct(StringComparer.Ordinal));
        Assert.Contains($"nanoFramework.CoreLibrary.{Elements(portable, "CoreLibraryVersion").Single().Value}", packages);
    }

    private static IEnumerable<XElement> Elements(string path, string name) =>
        XDocument.Load(path).Descendants().Where(element => element.Name.LocalName == name);
}
