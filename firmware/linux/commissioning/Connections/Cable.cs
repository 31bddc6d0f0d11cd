using FcrController.Site.Ports;

namespace FcrController.Commissioning.Connections;

/// <summary>A link that can be pulled out. The far end then hears nothing at all: no request, and no end of the connection.</summary>
internal sealed class Cable(IByteLink link) : IByteLink
{
    public bool Pulled { get; set; }

    public LinkState State => link.State;

    public string Failure => link.Failure;

    public void Open()
    {
        if (!Pulled)
        {
            link.Open();
        }
    }

    public void Close()
    {
        if (!Pulled)
        {
            link.Close();
        }
    }

    public int Read(byte[] buffer, int offset, int count) => link.Read(buffer, offset, count);

    public void Write(byte[] buffer, int count)
    {
        if (!Pulled)
        {
            link.Write(buffer, count);
        }
    }
}
