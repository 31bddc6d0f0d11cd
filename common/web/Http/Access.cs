using System.Net;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using FcrController.Secrets;
using Microsoft.AspNetCore.Http;

namespace FcrController.Web.Http;

/// <summary>Who may do what. Writes need the token; beyond loopback, reads do too.</summary>
internal sealed class Access(WebSettings settings, string? token)
{
    private const string Scheme = "Bearer ";

    private long refusals;

    public long Refusals => Interlocked.Read(ref refusals);

    /// <summary>Null if the request may go on. A refusal is counted.</summary>
    public (int Status, string Why)? Check(HttpRequest request, bool needsToken)
    {
        (int, string)? refusal =
            settings.OnLoopback && !IsLocal(request.Host.Host) ? (403, "Ask for localhost or a loopback address in the Host header.")
            : !needsToken && settings.OnLoopback ? null
            : token is null ? (403, "[web] names no token_file, so every write is refused.")
            : !Carries(request.Headers.Authorization.ToString(), token) ? (401, "This needs the header Authorization: Bearer TOKEN.")
            : null;
        if (refusal is not null)
        {
            Interlocked.Increment(ref refusals);
        }

        return refusal;
    }

    /// <summary>Any other name may be a web page's own, pointed at this machine to get round the browser's same-origin rule.</summary>
    private static bool IsLocal(string host) => host.Length == 0
        || host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    /// <summary>Both are padded to one length, so the time taken does not tell the token's length either.</summary>
    private static bool Carries(string header, string token)
    {
        Span<char> given = stackalloc char[SecretFiles.LongestToken], wanted = stackalloc char[SecretFiles.LongestToken];
        token.CopyTo(wanted);
        return header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)
            && header.AsSpan(Scheme.Length).Trim(' ').TryCopyTo(given)
            && CryptographicOperations.FixedTimeEquals(MemoryMarshal.AsBytes(given), MemoryMarshal.AsBytes(wanted));
    }
}
