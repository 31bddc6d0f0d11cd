using System;
using Mono.Cecil;

namespace FcrController.Portable.Tests.Portability;

public sealed class BanTests
{
    public static TheoryData<Type, Ban> Samples { get; } = new()
    {
        { typeof(Offenders.GenericType<>), Ban.Generics },
        { typeof(Offenders.GenericMethod), Ban.Generics },
        { typeof(Offenders.GenericCall), Ban.Generics },
        { typeof(Offenders.GenericDelegate), Ban.Generics },
        { typeof(Offenders.Rectangle), Ban.RectangularArray },
        { typeof(Offenders.IWithBody), Ban.DefaultInterfaceMethod },
        { typeof(Offenders.UnsignedParameter), Ban.UnsignedInteger },
        { typeof(Offenders.UnsignedCast), Ban.UnsignedInteger },
        { typeof(Offenders.UnsignedShift), Ban.UnsignedInteger },
        { typeof(Offenders.StaticFromField), Ban.StaticInitialiser },
        { typeof(Offenders.StaticFromCall), Ban.StaticInitialiser },
        { typeof(Offenders.CheckedSum), Ban.Checked },
        { typeof(Offenders.CheckedCast), Ban.Checked },
        { typeof(Offenders.EnumToString), Ban.EnumAsText },
        { typeof(Offenders.EnumInSentence), Ban.EnumAsText },
        { typeof(Offenders.NotANumber), Ban.NotFinite },
        { typeof(Offenders.ZeroDivisor), Ban.DivisionByZero },
        { typeof(Offenders.UnfilledStrings), Ban.UnfilledStringArray },
    };

    [Fact]
    public void The_portable_code_breaks_no_ban()
    {
        using var module = Read("FcrController.Portable.dll");

        var offences = module.Types.SelectMany(Bans.In).ToList();

        Assert.True(offences.Count == 0, string.Join('\n', offences));
    }

    [Fact]
    public void The_inspected_assembly_holds_all_the_portable_code_and_needs_only_nanoFrameworks_mscorlib()
    {
        using var portable = Read("FcrController.Portable.dll");
        using ModuleDefinition core = Read("FcrController.Core.dll"), site = Read("FcrController.Site.dll");
        using var board = Read("FcrController.Board.dll");

        Assert.Equal("mscorlib 1.17.11.0", Assert.Single(portable.AssemblyReferences.Select(name => $"{name.Name} {name.Version}")));
        Assert.All(
            core.Types.Concat(site.Types).Concat(board.Types)
                .Where(type => type.Namespace.StartsWith("FcrController", StringComparison.Ordinal)),
            type => Assert.NotNull(portable.GetType(type.FullName)));
    }

    [Theory]
    [MemberData(nameof(Samples))]
    public void A_ban_fires_on_its_sample_and_no_other_does(Type sample, Ban ban) => Assert.Equal([ban], BansIn(sample));

    [Fact]
    public void Every_ban_has_a_sample() => Assert.Equal(Enum.GetValues<Ban>(), Samples.Select(row => row.Data.Item2).Distinct());

    [Fact]
    public void A_static_table_of_constants_is_allowed() => Assert.Empty(BansIn(typeof(Offenders.Source)));

    private static List<Ban> BansIn(Type sample)
    {
        using var module = Read("FcrController.Portable.Tests.dll");
        return [.. Bans.In((TypeDefinition)module.LookupToken(sample.MetadataToken)).Select(offence => offence.Ban).Distinct()];
    }

    private static ModuleDefinition Read(string name) => ModuleDefinition.ReadModule(Path.Combine(AppContext.BaseDirectory, name));
}
