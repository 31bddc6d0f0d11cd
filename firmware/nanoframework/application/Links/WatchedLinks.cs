using System;
using FcrController.Site.Ports;
using FcrController.Site.Settings;

namespace FcrController.Board.Links;

/// <summary>
/// A board cannot sleep until one of its links has bytes, so it has to ask them in turn. Asking is not cheap, and so only those
/// links are asked on which something is expected. The site loop looks at the others now and then.
/// </summary>
internal sealed class WatchedLinks(ILinkDrivers drivers) : ILinkFactory
{
    /// <summary>The first <see cref="watchedCount"/> are watched. There is room for all.</summary>
    private BufferedLink[] watched = [];
    private int watchedCount;

    /// <summary>Fetches what has come. True if the site loop should look at it.</summary>
    public bool Fetch()
    {
        var news = false;
        for (var place = watchedCount - 1; place >= 0; place--)
        {
            var link = watched[place];
            news |= link.Fetch();
            if (link.TurnsToWatch == 0)
            {
                watched[place] = watched[--watchedCount];
            }
        }

        return news;
    }

    public IByteLink Create(LinkSettings settings)
    {
        var more = new BufferedLink[watched.Length + 1];
        Array.Copy(watched, more, watched.Length);
        watched = more;
        var link = new BufferedLink(drivers.Create(settings), settings.IsSerial, this);
        Watch(link);
        return link;
    }

    /// <summary>For a link that is not watched now.</summary>
    public void Watch(BufferedLink link) => watched[watchedCount++] = link;
}
