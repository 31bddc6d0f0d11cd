using System.CommandLine;
using System.Net.Http.Headers;
using System.Text.Json;
using FcrController.CommandLine;
using FcrController.Secrets;
using FcrController.Site.Messages;
using FcrController.SiteFile;
using FcrController.Web;

namespace FcrController.Shell;

/// <summary>The running fcrd of a site file, reached through its API with the token that the file names.</summary>
internal sealed class ApiClient(ParseResult parsed, Option<string> siteOption)
{
    private readonly SiteDescription site = SiteDescription.Load(parsed.GetRequiredValue(siteOption), allowUnfit: true);

    public Task<JsonElement> StatusAsync(CancellationToken cancellation) => AskAsync(HttpMethod.Get, "api/status", null, cancellation);

    /// <summary>Prints the answer. A refusal is bad input.</summary>
    public async Task<int> CommandAsync(HttpMethod method, string path, byte[] body, CancellationToken cancellation)
    {
        var result = await AskAsync(method, path, body, cancellation);
        await parsed.InvocationConfiguration.Output.WriteLineAsync($"Accepted. {result.GetProperty("message")}".TrimEnd());
        return ExitStatus.Done;
    }

    public Task<int> CommandAsync(HttpMethod method, string path, Func<JsonWriter, JsonWriter> members, CancellationToken cancellation)
    {
        var buffer = new MessageBuffer();
        members(new JsonWriter(buffer).Open()).Close();
        return CommandAsync(method, path, buffer.Bytes[..buffer.Length], cancellation);
    }

    private async Task<JsonElement> AskAsync(HttpMethod method, string path, byte[]? body, CancellationToken cancellation)
    {
        var web = site.Telemetry.Web;
        if (web.Listen.Port == 0)
        {
            throw BadInputException.In(site.Path, "this command needs a fixed port in [web] listen.");
        }

        var address = WebServer.AddressOf(web.Listen, web.Tls is not null);
        using var request = new HttpRequestMessage(method, new Uri(address, path));
        request.Content = body is null ? null : new ByteArrayContent(body);
        if (body is not null || !web.OnLoopback)
        {
            var tokenFile = web.TokenFile ?? throw BadInputException.In(site.Path, "[web] has no token_file, so every write is refused.");
            request.Headers.Authorization = new AuthenticationHeaderValue("Bearer", SecretFiles.Token(tokenFile));
        }

        try
        {
            using var client = new HttpClient(Handler()) { Timeout = TimeSpan.FromSeconds(40), MaxResponseContentBufferSize = 1 << 20 };
            using var response = await client.SendAsync(request, cancellation);
            var answer = JsonElement.Parse(await response.Content.ReadAsByteArrayAsync(cancellation));
            var expected = response.IsSuccessStatusCode && body is null ? "forced_outage" : "message";
            return answer.ValueKind != JsonValueKind.Object || !answer.TryGetProperty(expected, out var message) ? throw new JsonException()
                : response.IsSuccessStatusCode ? answer
                : throw new BadInputException($"fcrd refused: {message}");
        }
        catch (JsonException)
        {
            throw new BadInputException($"What answers at {address} is not fcrd.");
        }
        catch (Exception problem) when (problem is HttpRequestException or TaskCanceledException)
        {
            throw new BadInputException($"fcrd does not answer at {address}: {problem.GetBaseException().Message}");
        }
    }

    private SocketsHttpHandler Handler()
    {
        var handler = new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false };
        if (site.Telemetry.Web.Tls is { } files)
        {
            // The certificate is for the site's outside name, so the test is that it is the very one in the site file.
            var own = SecretFiles.Certificates(files.Certificate, "certificate_file")[0].RawData;
            handler.SslOptions.RemoteCertificateValidationCallback =
                (_, shown, _, _) => own.AsSpan().SequenceEqual(shown?.GetRawCertData());
        }

        return handler;
    }
}
