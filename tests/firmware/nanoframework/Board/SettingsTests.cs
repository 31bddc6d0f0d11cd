using System;
using System.Reflection;
using System.Text.Json;
using FcrController.Board.Settings;
using FcrController.Board.Storage;
using FcrController.SelfTest;

namespace FcrController.Portable.Tests.Board;

public sealed class SettingsTests
{
    private static readonly byte[] Reference = BoardSettingsWriter.ToBytes(
        new BoardSettings(new MemoryPlant(1, 50).Describe(followsSchedule: false, hasPowerMeter: true), new BoardWiring()));

    /// <summary>The values come by reflection, so a setting that is added anywhere and left out of the format fails here.</summary>
    [Fact]
    public void Every_setting_comes_back_as_it_was()
    {
        var random = new Random(6);
        for (var round = 0; round < 200; round++)
        {
            var settings = (BoardSettings)Invent(typeof(BoardSettings), random);

            var back = BoardSettingsReader.FromBytes(BoardSettingsWriter.ToBytes(settings));

            Assert.Equal(JsonSerializer.Serialize(settings), JsonSerializer.Serialize(back));
        }
    }

    [Fact]
    public void An_entry_that_two_maps_share_stays_one_object()
    {
        var map = BoardSettingsReader.FromBytes(Reference).Site.Inverters[0].Device.Map;

        Assert.Same(map.Entries[0], map.Alternative!.Entries[0]);
    }

    [Fact]
    public void The_file_starts_with_its_kind_and_version() => Assert.Equal("FCRB\0\0\0\u0002"u8.ToArray(), Reference[..8]);

    [Fact]
    public void Missing_settings_are_refused() => Assert.Equal("is missing", Refusal(null));

    [Fact]
    public void Settings_that_are_cut_short_lengthened_or_changed_anywhere_are_refused()
    {
        Assert.Equal("is corrupt", Refusal([.. Reference, 0]));
        for (var at = 0; at < Reference.Length; at++)
        {
            byte[] changed = [.. Reference];
            changed[at] ^= (byte)(1 << (at % 8));

            Assert.Equal(("is corrupt", "is corrupt"), (Refusal(changed), Refusal(Reference[..at])));
        }
    }

    [Fact]
    public void Settings_from_a_later_release_are_refused_as_such() =>
        Assert.Equal("has format 3, and this release reads up to format 2", Refusal(new SealedWriter(BoardSettings.FileKind, 3).Seal()));

    private static string Refusal(byte[]? bytes) =>
        Assert.Throws<UnusableFileException>(() => BoardSettingsReader.FromBytes(bytes)).Message;

    private static object Invent(Type type, Random random) => Type.GetTypeCode(type) switch
    {
        _ when type.IsEnum => Enum.GetValues(type).GetValue(random.Next(Enum.GetValues(type).Length))!,
        TypeCode.Boolean => random.Next(2) == 1,
        TypeCode.Int32 => random.Next(int.MinValue, int.MaxValue),
        TypeCode.Int64 => random.NextInt64(long.MinValue, long.MaxValue),
        TypeCode.Double => (random.NextDouble() - 0.5) * 1e4,
        TypeCode.String => random.GetString("az09/é€ ", random.Next(6)),
        _ => type.IsArray ? InventArray(type.GetElementType()!, random) : InventObject(type, random),
    };

    private static Array InventArray(Type element, Random random)
    {
        var array = Array.CreateInstance(element, random.Next(3));
        for (var i = 0; i < array.Length; i++)
        {
            array.SetValue(Invent(element, random), i);
        }

        return array;
    }

    private static object InventObject(Type type, Random random)
    {
        var constructor = Assert.Single(type.GetConstructors());
        var made = constructor.Invoke([.. constructor.GetParameters().Select(parameter => Invent(parameter.ParameterType, random))]);

        // A board is always frugal, so its file does not say so.
        foreach (var property in type.GetProperties().Where(property => property is { CanWrite: true, Name: not "IsFrugal" }))
        {
            var leftOut = new NullabilityInfoContext().Create(property).ReadState == NullabilityState.Nullable && random.Next(2) == 0;
            property.SetValue(made, leftOut ? null : Invent(property.PropertyType, random));
        }

        return made;
    }
}
