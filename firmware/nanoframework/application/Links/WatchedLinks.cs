using System;
using FcrController.Site.Ports;
using FcrController.Site.Settings;

namespace FcrController.Board.Links;

/// <summary>
/// A board cannot sleep until one of its links has bytes, so it has to ask them in turn. Asking is not cheap. So the links on which
/// something is expected are asked in every turn of the control thread, and the others only now and then.
/// </summary>
internal sealed class WatchedLinks(ILinkDrivers drivers) : ILinkFactory
{
    private const int AskAllEveryMs = 500;

    private BufferedLink[] links = [];
    private long askAllMs;

    /// <summary>Fetches what has come. True if the site loop should look at it.</summary>
    public bool Fetch(long nowMs)
    {
        var askAll = nowMs >= askAllMs;
        if (askAll)
        {
            askAllMs = nowMs + AskAllEveryMs;
        }

        var news = false;
        foreach (var link in links)
        {
            if (askAll || link.TurnsToWatch > 0)
            {
                news |= link.Fetch();
            }
        }

        return news;
    }

    public IByteLink Create(LinkSettings settings)
    {
        var more = new BufferedLink[links.Length + 1];
        Array.Copy(links, more, links.Length);
        more[links.Length] = new BufferedLink(drivers.Create(settings), settings.IsSerial);
        links = more;
        return more[more.Length - 1];
    }
}
