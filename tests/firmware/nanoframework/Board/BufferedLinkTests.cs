using FcrController.Board.Links;
using FcrController.SelfTest;

namespace FcrController.Portable.Tests.Board;

public sealed class BufferedLinkTests
{
    private readonly MemoryLink cable = new();

    [Fact]
    public void A_telegram_is_news_when_its_line_ends_and_a_torn_one_when_the_line_falls_silent()
    {
        var link = new BufferedLink(cable, isSerial: true);

        Assert.Equal([false, true, false], [Bring(link, "F:49."), Bring(link, "9\r\n"), link.Fetch()]);
        Assert.Equal("F:49.9\r\n", ReadAll(link));
        Assert.Equal([false, true, false], [Bring(link, "F:5"), link.Fetch(), link.Fetch()]);
    }

    [Fact]
    public void A_link_is_watched_from_a_request_until_shortly_after_its_reply()
    {
        var link = new BufferedLink(cable, isSerial: false);
        link.Write([1], 1);
        Assert.DoesNotContain(true, Enumerable.Range(0, 100).Select(_ => link.Fetch()));
        Assert.NotEqual(0, link.TurnsToWatch);

        Assert.Equal([true, false, true, false, false], [Bring(link, "ab"), link.Fetch(), Bring(link, "c"), link.Fetch(), link.Fetch()]);
        Assert.Equal(("abc", 0), (ReadAll(link), link.TurnsToWatch));
    }

    [Fact]
    public void Noise_on_an_idle_serial_line_does_not_spoil_the_next_reply()
    {
        var link = new BufferedLink(cable, isSerial: true);
        link.Write([1], 1);
        link.Close();
        cable.Deliver([0xFF], 1);

        link.Write([1], 1);
        link.Fetch();
        Bring(link, "reply");

        Assert.Equal("reply", ReadAll(link));
    }

    [Fact]
    public void A_flood_is_passed_on_whole()
    {
        var link = new BufferedLink(cable, isSerial: true);
        Bring(link, new string('a', 200));

        Assert.True(Bring(link, new string('b', 200)));
        var first = ReadAll(link);
        link.Fetch();

        Assert.Equal(new string('a', 200) + new string('b', 200), first + ReadAll(link));
    }

    private static string ReadAll(BufferedLink link)
    {
        var bytes = new byte[300];
        return System.Text.Encoding.ASCII.GetString(bytes, 0, link.Read(bytes, 0, bytes.Length));
    }

    private bool Bring(BufferedLink link, string text)
    {
        cable.Deliver(System.Text.Encoding.ASCII.GetBytes(text), text.Length);
        return link.Fetch();
    }
}
