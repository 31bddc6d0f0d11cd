using System;
using FcrController.Site.Ports;

namespace FcrController.Board.Links;

/// <summary>A driver's bytes, fetched in one go, so that the site loop's many small and empty reads cost next to nothing.</summary>
internal sealed class BufferedLink(IBoardLink driver, bool isSerial, WatchedLinks links) : IByteLink
{
    /// <summary>Room for the longest Modbus frame.</summary>
    private const int BufferBytes = 264;

    private const int TurnsForRest = 2;
    private const int Always = int.MaxValue;

    /// <summary>
    /// A meter's telegrams come unasked, so a link that is never written to is always watched. It is a field because it is read
    /// in every turn, and on a board a property is a call.
    /// </summary>
    public int TurnsToWatch = Always;

    private readonly byte[] buffer = new byte[BufferBytes];
    private int taken;
    private int fetched;
    private bool heldBack;
    private bool takesRequests;

    /// <summary>As through a serial device server, which shows itself at its first long reply.</summary>
    private bool repliesComeInPieces;

    public LinkState State => driver.State;

    public string Failure => driver.Failure;

    /// <summary>True if the site loop should look: a message may be complete, or the link has broken.</summary>
    public bool Fetch()
    {
        if (!driver.HasNews)
        {
            if (TurnsToWatch > 0 && TurnsToWatch < Always)
            {
                TurnsToWatch--;
            }

            var lineFellSilent = heldBack;
            heldBack = false;
            return lineFellSilent;
        }

        if (taken == fetched)
        {
            taken = fetched = 0;
        }

        fetched += driver.Read(buffer, fetched, BufferBytes - fetched);
        if (takesRequests)
        {
            TurnsToWatch = isSerial || repliesComeInPieces ? TurnsForRest : 0;
        }

        // On a serial line a message takes several turns to come. A telegram ends with its line, and a reply with a silence.
        heldBack = isSerial && fetched is > 0 and < BufferBytes && (takesRequests || buffer[fetched - 1] != '\n');
        return !heldBack;
    }

    public void Open()
    {
        taken = fetched;
        driver.Open();
    }

    public void Close()
    {
        taken = fetched;
        if (takesRequests && TurnsToWatch > 0)
        {
            TurnsToWatch = 1;
        }

        driver.Close();
    }

    public int Read(byte[] target, int offset, int count)
    {
        if (taken == fetched && (TurnsToWatch > 0 || !FetchUnexpected()))
        {
            return 0;
        }

        var found = fetched - taken < count ? fetched - taken : count;
        Array.Copy(buffer, taken, target, offset, found);
        taken += found;
        return found;
    }

    public void Write(byte[] request, int count)
    {
        if (TurnsToWatch == 0)
        {
            // Noise that came while nobody was watching must not be taken for the start of the reply.
            if ((isSerial || repliesComeInPieces) && driver.HasNews)
            {
                driver.Read(buffer, 0, BufferBytes);
                taken = fetched;
            }

            links.Watch(this);
        }

        takesRequests = true;
        TurnsToWatch = Always;
        driver.Write(request, count);
    }

    /// <summary>True if bytes have come on a link that was not watched.</summary>
    private bool FetchUnexpected()
    {
        if (!driver.HasNews)
        {
            return false;
        }

        taken = 0;
        fetched = driver.Read(buffer, 0, BufferBytes);
        repliesComeInPieces |= fetched > 0;
        TurnsToWatch = TurnsForRest;
        links.Watch(this);
        return fetched > 0;
    }
}
