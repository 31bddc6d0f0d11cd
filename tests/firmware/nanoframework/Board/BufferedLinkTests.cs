using System.Text;
using FcrController.Board.Links;
using FcrController.SelfTest;
using FcrController.Site.Ports;
using FcrController.Site.Settings;

namespace FcrController.Portable.Tests.Board;

public sealed class BufferedLinkTests : ILinkDrivers
{
    private readonly MemoryLink cable = new();
    private readonly WatchedLinks links;

    public BufferedLinkTests() => links = new WatchedLinks(this);

    IBoardLink ILinkDrivers.Create(LinkSettings settings) => cable;

    [Fact]
    public void A_telegram_is_news_when_its_line_ends_and_a_torn_one_when_the_line_falls_silent()
    {
        var link = links.Create(new LinkSettings("COM2"));

        Assert.Equal([false, true, false], [Bring("F:49."), Bring("9\r\n"), links.Fetch()]);
        Assert.Equal("F:49.9\r\n", ReadAll(link));
        Assert.Equal([false, true, false], [Bring("F:5"), links.Fetch(), links.Fetch()]);
    }

    [Fact]
    public void A_reply_is_awaited_however_long_it_takes_and_a_link_that_splits_one_is_then_watched_for_longer()
    {
        var link = links.Create(new LinkSettings("server") { TcpPort = 502 });
        link.Write([1], 1);
        Assert.DoesNotContain(true, Enumerable.Range(0, 100).Select(_ => links.Fetch()));
        Assert.Equal((true, "ab"), (Bring("ab"), ReadAll(link)));
        Assert.Equal((false, "c"), (Bring("c"), ReadAll(link)));

        link.Write([1], 1);

        Assert.Equal([true, false, true], [Bring("de"), links.Fetch(), Bring("f")]);
        Assert.Equal("def", ReadAll(link));
    }

    [Fact]
    public void Noise_on_an_idle_serial_line_does_not_spoil_the_next_reply()
    {
        var link = links.Create(new LinkSettings("COM3"));
        link.Write([1], 1);
        link.Close();
        links.Fetch();
        Bring("noise");

        link.Write([1], 1);
        links.Fetch();
        Bring("reply");

        Assert.Equal("reply", ReadAll(link));
    }

    [Fact]
    public void A_flood_is_passed_on_whole()
    {
        var link = links.Create(new LinkSettings("COM2"));
        Bring(new string('a', 200));

        Assert.True(Bring(new string('b', 200)));
        var first = ReadAll(link);
        links.Fetch();

        Assert.Equal(new string('a', 200) + new string('b', 200), first + ReadAll(link));
    }

    [Fact]
    public void In_whatever_order_a_link_is_used_no_byte_that_follows_a_request_is_lost()
    {
        var random = new System.Random(3);
        var link = links.Create(new LinkSettings("server") { TcpPort = 502 });
        System.Action[] uses =
            [() => link.Write([1], 1), link.Close, link.Open, () => Bring("x"), () => links.Fetch(), () => ReadAll(link)];
        for (var round = 0; round < 5_000; round++)
        {
            uses[random.Next(uses.Length)]();
            if (round % 10 == 0)
            {
                link.Write([1], 1);
                Assert.True(Bring("reply"));
                Assert.EndsWith("reply", ReadAll(link));
            }
        }
    }

    private static string ReadAll(IByteLink link)
    {
        var bytes = new byte[300];
        return Encoding.ASCII.GetString(bytes, 0, link.Read(bytes, 0, bytes.Length));
    }

    private bool Bring(string text)
    {
        cable.Deliver(Encoding.ASCII.GetBytes(text), text.Length);
        return links.Fetch();
    }
}
