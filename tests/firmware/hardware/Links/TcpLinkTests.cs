using System.Net;
using System.Net.Sockets;
using FcrController.Host.Links;
using FcrController.Site.Ports;
using FcrController.Site.Settings;
using FcrController.TestSupport;

namespace FcrController.Hardware.Tests.Links;

/// <summary>A device on loopback, behind a name server that each test plays.</summary>
public sealed class TcpLinkTests : IDisposable
{
    private readonly TcpListener device = new(IPAddress.Loopback, 0);
    private readonly ManualResetEventSlim nameServerAnswers = new(initialState: true);
    private readonly TcpLink link;
    private volatile IPAddress[]? answer = [IPAddress.Loopback];
    private int lookUps;

    public TcpLinkTests()
    {
        device.Start();
        link = new TcpLink(new LinkSettings("inverter") { TcpPort = ((IPEndPoint)device.LocalEndpoint).Port }, () => { }, LookUp);
    }

    public void Dispose()
    {
        nameServerAnswers.Set();
        link.Dispose();
        device.Dispose();
    }

    [Fact]
    public async Task A_look_up_that_outlasts_several_attempts_is_not_started_again_and_then_connects()
    {
        nameServerAnswers.Reset();
        for (var attempt = 0; attempt < 3; attempt++)
        {
            link.Open();
            await Eventually.TrueAsync(() => Volatile.Read(ref lookUps) > 0, () => "nothing was looked up");
        }

        Assert.Equal((LinkState.Opening, 1), (link.State, Volatile.Read(ref lookUps)));
        nameServerAnswers.Set();
        Assert.Equal(LinkState.Open, await OutcomeAsync());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task The_last_address_serves_while_the_name_server_hangs_or_fails(bool hangs)
    {
        Assert.Equal(LinkState.Open, await AttemptAsync());
        answer = null;
        if (hangs)
        {
            nameServerAnswers.Reset();
        }

        Assert.Equal(LinkState.Open, await AttemptAsync());
        Assert.Equal(LinkState.Open, await AttemptAsync());
    }

    [Fact]
    public async Task A_name_that_is_unknown_fails_in_the_systems_words_and_works_once_it_is_known()
    {
        answer = null;
        Assert.Equal(LinkState.Closed, await AttemptAsync());
        Assert.EndsWith(new SocketException((int)SocketError.HostNotFound).Message, link.Failure);

        answer = [IPAddress.Loopback];
        await Eventually.TrueAsync(async () => await AttemptAsync() == LinkState.Open, () => link.Failure);
    }

    private IPAddress[] LookUp(string host)
    {
        Interlocked.Increment(ref lookUps);
        nameServerAnswers.Wait();
        return answer ?? throw new SocketException((int)SocketError.HostNotFound);
    }

    private Task<LinkState> AttemptAsync()
    {
        link.Open();
        return OutcomeAsync();
    }

    private async Task<LinkState> OutcomeAsync()
    {
        await Eventually.TrueAsync(
            () =>
            {
                link.FinishOpening();
                return link.State != LinkState.Opening;
            },
            () => "it is still opening");
        return link.State;
    }
}
