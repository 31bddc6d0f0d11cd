using System.Net;
using System.Net.Http.Headers;
using System.Text.Json;
using FcrController.CommandLine;

namespace FcrController.Web.Client;

/// <summary>Asks a running program through its HTTP API. A refusal, or no answer, is bad input.</summary>
/// <param name="program">Its name, for messages.</param>
internal sealed class ApiClient(string program, ApiAddress address)
{
    private const int LargestJsonBytes = 16 << 20;

    /// <summary>How long the server may stay silent. A download that keeps coming may take as long as it needs.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(40);

    /// <param name="expectedMember">One that the answer must have, by which another web server on that port is told apart.</param>
    public Task<JsonElement> GetAsync(string path, string? expectedMember, CancellationToken cancellation) =>
        AskAsync(new Question(HttpMethod.Get, path), (body, patience) => ReadJsonAsync(body, expectedMember, patience.Token), cancellation);

    /// <summary>Returns the message of a command that was accepted, which may be empty or may warn.</summary>
    public async Task<string> CommandAsync(HttpMethod method, string path, byte[] json, CancellationToken cancellation)
    {
        var question = new Question(method, path, json, NeedsToken: true);
        var answer = await AskAsync(question, (body, patience) => ReadJsonAsync(body, "message", patience.Token), cancellation);
        return MessageOf(answer);
    }

    /// <summary>Hands over each line as it comes, without its line end.</summary>
    public Task ReadLinesAsync(string path, Action<string> take, CancellationToken cancellation) => AskAsync(
        new Question(HttpMethod.Get, path),
        async (content, patience) =>
        {
            using var reader = new StreamReader(await content.ReadAsStreamAsync(patience.Token));
            while (await reader.ReadLineAsync(patience.Token) is { } line)
            {
                // A pager that holds up the output is not the server's silence.
                patience.CancelAfter(Timeout.InfiniteTimeSpan);
                take(line);
                patience.CancelAfter(Patience);
            }

            return true;
        },
        cancellation);

    /// <summary>Always shows the token, also on loopback.</summary>
    public Task DownloadAsync(string path, Stream target, CancellationToken cancellation) => AskAsync(
        new Question(HttpMethod.Get, path, NeedsToken: true),
        async (content, patience) =>
        {
            var source = await content.ReadAsStreamAsync(patience.Token);
            var buffer = new byte[64 * 1024];
            while (await source.ReadAsync(buffer, patience.Token) is > 0 and var length)
            {
                await target.WriteAsync(buffer.AsMemory(0, length), cancellation);
                patience.CancelAfter(Patience);
            }

            return true;
        },
        cancellation);

    private static string MessageOf(JsonElement answer) => BrusselsTime.WithLocalTimes(answer.Text("message") ?? "");

    private static async Task<JsonElement> ReadJsonAsync(HttpContent content, string? expectedMember, CancellationToken cancellation)
    {
        await content.LoadIntoBufferAsync(LargestJsonBytes, cancellation);
        var json = JsonElement.Parse(await content.ReadAsByteArrayAsync(cancellation));
        var expected = expectedMember is null
            ? json.ValueKind == JsonValueKind.Array
            : json.ValueKind == JsonValueKind.Object && json.TryGetProperty(expectedMember, out _);
        return expected ? json : throw new JsonException();
    }

    private async Task<T> AskAsync<T>(
        Question question, Func<HttpContent, CancellationTokenSource, Task<T>> read, CancellationToken cancellation)
    {
        using var request = new HttpRequestMessage(question.Method, new Uri(address.Url, question.Path));
        request.Content = question.Body is null ? null : new ByteArrayContent(question.Body);
        if (address.Token(question.NeedsToken) is { } token)
        {
            request.Headers.Authorization = new AuthenticationHeaderValue("Bearer", token);
        }

        var handler = new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false };
        handler.SslOptions.RemoteCertificateValidationCallback = address.CertificateCheck();
        using var client = new HttpClient(handler) { Timeout = Timeout.InfiniteTimeSpan };
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(Patience);
        try
        {
            using var response = await client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, patience.Token);
            if (!response.IsSuccessStatusCode)
            {
                throw Refusal(response.StatusCode, await ReadJsonAsync(response.Content, "message", patience.Token));
            }

            return await read(response.Content, patience);
        }
        catch (JsonException)
        {
            throw new BadInputException($"What answers at {address.Url} is not {program}.");
        }
        catch (HttpRequestException problem) when (problem.HttpRequestError == HttpRequestError.SecureConnectionError)
        {
            throw new BadInputException(
                $"There is no secure connection to {address.Url}: {problem.GetBaseException().Message} "
                + "If the server has a certificate of its own making, name that with --ca-file.");
        }
        catch (HttpRequestException problem)
        {
            throw new BadInputException($"{program} does not answer at {address.Url}: {problem.GetBaseException().Message}");
        }
        catch (IOException problem) when (problem is HttpIOException || problem.InnerException is System.Net.Sockets.SocketException)
        {
            throw new BadInputException($"The answer from {address.Url} broke off, so what came is not complete.");
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new BadInputException($"{program} does not answer at {address.Url}: it was silent for {Patience.TotalSeconds} s.");
        }
    }

    private BadInputException Refusal(HttpStatusCode status, JsonElement answer) => new(status switch
    {
        HttpStatusCode.Unauthorized when address.TokenFile is null => $"{program} needs its token for this. Add --token-file FILE.",
        HttpStatusCode.Unauthorized => $"{program} refused the token in {address.TokenFile}.",
        HttpStatusCode.NotFound => $"The {program} at {address.Url} does not have this command. Is it an older version?",
        _ => $"{program} refused: {MessageOf(answer)}",
    });

    private sealed record Question(HttpMethod Method, string Path, byte[]? Body = null, bool NeedsToken = false);
}
