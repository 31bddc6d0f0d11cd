using Xunit;

namespace FcrController.TestSupport;

/// <summary>Where tests find the project's own files and the reference data.</summary>
internal static class Repository
{
    public static string PathOf(string relativePath)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "FcrController.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the repository.");
        }

        return Path.Combine(folder.FullName, relativePath);
    }

    public static string Recording(string relativePath) => Reference("FCR_RECORDINGS", "measured recordings", relativePath);

    public static string Dump(string relativePath) => Reference("FCR_DUMPS", "register dumps of real devices", relativePath);

    public static string Prices(string relativePath) => Reference("FCR_PRICES", "published prices", relativePath);

    /// <summary>Skips the test when the data, which may not be passed on, is not there.</summary>
    private static string Reference(string variable, string what, string relativePath)
    {
        var folder = Environment.GetEnvironmentVariable(variable);
        Assert.SkipWhen(string.IsNullOrEmpty(folder), $"{variable} does not name a folder of {what}.");
        return Path.Combine(folder!, relativePath);
    }
}
