using System;
using FcrController.Site.Ports;
using FcrController.Site.Settings;

namespace FcrController.Board.Links;

/// <summary>
/// A board cannot sleep until one of its links has bytes, so it has to ask them in turn. Asking is not cheap, and so only those
/// links are asked on which something is expected. The site loop finds anything else at its next tick.
/// </summary>
internal sealed class WatchedLinks(ILinkDrivers drivers) : ILinkFactory
{
    /// <summary>Longer than any device's timeout.</summary>
    private const int TurnsForReply = 1_000;

    /// <summary>A reply may come in pieces.</summary>
    private const int TurnsForRest = 3;

    private Link[] links = [];

    /// <summary>Call once in each turn of the control thread. True if some link has news.</summary>
    public bool Watch()
    {
        foreach (var link in links)
        {
            if (link.TurnsToWatch > 0)
            {
                link.TurnsToWatch -= link.Step;
                if (link.Driver.HasNews)
                {
                    return true;
                }
            }
        }

        return false;
    }

    public IByteLink Create(LinkSettings settings)
    {
        var more = new Link[links.Length + 1];
        Array.Copy(links, more, links.Length);
        more[links.Length] = new Link(drivers.Create(settings));
        links = more;
        return more[more.Length - 1];
    }

    private sealed class Link(IBoardLink driver) : IByteLink
    {
        public readonly IBoardLink Driver = driver;
        public int TurnsToWatch = 1;

        /// <summary>0 on a link that has never been written to: a meter's telegrams come unasked, so it is always watched.</summary>
        public int Step;

        public LinkState State => Driver.State;

        public string Failure => Driver.Failure;

        public void Open() => Driver.Open();

        public void Close() => Driver.Close();

        public int Read(byte[] buffer, int offset, int count)
        {
            var received = Driver.Read(buffer, offset, count);
            if (received > 0)
            {
                TurnsToWatch = TurnsForRest;
            }

            return received;
        }

        public void Write(byte[] buffer, int count)
        {
            Step = 1;
            TurnsToWatch = TurnsForReply;
            Driver.Write(buffer, count);
        }
    }
}
