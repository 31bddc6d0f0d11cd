using System.Net;
using FcrController.Toml;

namespace FcrController.Web.Network;

internal static class ListenAddress
{
    /// <summary>The table's <c>listen</c> key, which is required if there is no usual value.</summary>
    public static IPEndPoint Read(TomlTable table, string? usual = null)
    {
        var text = table.Text("listen", usual).Replace("localhost:", "127.0.0.1:", StringComparison.Ordinal);
        return IPEndPoint.TryParse(text, out var address) && address.ToString().Equals(text, StringComparison.OrdinalIgnoreCase)
            ? address
            : throw table.Error("listen", "listen is an IP address and a port, such as \"127.0.0.1:8080\" or \"[::]:8080\".");
    }
}
