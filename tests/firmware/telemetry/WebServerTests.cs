using System.Net;
using System.Net.Sockets;
using System.Text;
using FcrController.Journal.Events;
using FcrController.Site.Commands;
using FcrController.Web;
using Microsoft.Extensions.Logging.Abstractions;

namespace FcrController.Telemetry.Tests;

public sealed class WebServerTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Large_writes_with_an_old_token_are_refused_and_closed_before_their_bodies_come()
    {
        await using var site = new RunningSite().Start();
        var port = (await site.WebAddress).Port;

        // More than there are places, and none leaves: each gets its answer only if none before it is kept waiting.
        var answers = await Task.WhenAll(Enumerable.Range(0, 55).Select(_ => PutAsync(port, "old-token", 500_000, "[")));

        Assert.All(answers, answer => Assert.StartsWith("HTTP/1.1 401", answer));
        Assert.All(answers, answer => Assert.Contains("Connection: close", answer));
        Assert.Equal(HttpStatusCode.OK, (await site.SendAsync("PUT", "/api/service", """{"in_service":false}""")).Status);
    }

    [Fact]
    public async Task The_sender_of_a_whole_large_body_still_hears_why_it_was_refused()
    {
        await using var site = new RunningSite().Start();

        var (status, _) = await site.SendAsync("PUT", "/api/schedule", "[]".PadRight(500_000), "old-token");

        Assert.Equal(HttpStatusCode.Unauthorized, status);
    }

    [Theory]
    [InlineData(100, 10)]
    [InlineData(100_000, 50_000)]
    public async Task A_body_that_comes_too_slowly_gets_a_408_with_the_reason(int length, int sent)
    {
        var events = new EventLog(NullLogger.Instance, TimeProvider.System);
        var settings = new WebSettings(new IPEndPoint(IPAddress.Loopback, 0), null, null);
        var server = new WebServer(settings, new WebCredentials("token", null), new ActiveAlarms(events), events)
        {
            BodyPatience = TimeSpan.FromSeconds(1),
        };
        using var stopping = new CancellationTokenSource();
        var running = server.RunAsync(
            [Route.Write("PUT", "/api/schedule", _ => Task.FromResult(CommandResult.Conflict("It ran.")))], stopping.Token);

        var answer = await PutAsync((await server.Address).Port, "token", length, new string(' ', sent));

        Assert.StartsWith("HTTP/1.1 408", answer);
        Assert.Contains("The body came too slowly, so nothing was changed. It must arrive within 1 s.", answer);
        await stopping.CancelAsync();
        await running;
    }

    /// <summary>Returns the answer, up to the end of its JSON.</summary>
    private static async Task<string> PutAsync(int port, string token, int length, string partOfBody)
    {
        using var client = new TcpClient();
        await client.ConnectAsync(IPAddress.Loopback, port, Cancellation);
        var request = $"PUT /api/schedule HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer {token}\r\nContent-Length: {length}\r\n\r\n";
        await client.GetStream().WriteAsync(Encoding.ASCII.GetBytes(request + partOfBody), Cancellation);
        var (answer, bytes) = ("", new byte[2048]);
        while (!answer.EndsWith('}') && await client.GetStream().ReadAsync(bytes, Cancellation) is > 0 and var count)
        {
            answer += Encoding.ASCII.GetString(bytes, 0, count);
        }

        return answer;
    }
}
