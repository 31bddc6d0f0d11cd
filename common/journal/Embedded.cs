using System.Reflection;

namespace FcrController.Journal;

/// <summary>What is built into the program.</summary>
internal static class Embedded
{
    public static string Version { get; } =
        typeof(Embedded).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion ?? "";

    /// <summary>A resource of the assembly that holds <paramref name="owner"/>.</summary>
    public static string Text(Type owner, string name)
    {
        using var reader = new StreamReader(owner.Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
