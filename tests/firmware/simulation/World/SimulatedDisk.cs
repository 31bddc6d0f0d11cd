using FcrController.Site.Ports;

namespace FcrController.Simulation.Tests.World;

/// <summary>Storage on which a write takes time. What is still on its way at a power cut arrives, is lost, or tears its file.</summary>
internal sealed class SimulatedDisk(SimulatedSite world) : IStateStore
{
    private readonly Dictionary<StateSlot, (byte[] Bytes, long DueMs)> pending = [];
    private readonly Dictionary<StateSlot, byte[]> files = [];

    /// <summary>How long a write takes to reach the medium.</summary>
    public int WriteMs { get; set; }

    public Dictionary<StateSlot, byte[]> Files
    {
        get
        {
            Settle();
            return files;
        }
    }

    public List<StateSlot> SetAsideSlots { get; } = [];

    public int Saves { get; private set; }

    public string? Failure { get; set; }

    public byte[]? Load(StateSlot slot) => Files.GetValueOrDefault(slot);

    public void SetAside(StateSlot slot)
    {
        SetAsideSlots.Add(slot);
        files.Remove(slot);
    }

    /// <summary>Newer bytes take the place of those that wait, and their turn.</summary>
    public void Save(StateSlot slot, byte[] bytes, int length)
    {
        Saves++;
        Settle();
        pending[slot] = (bytes[..length], pending.TryGetValue(slot, out var waiting) ? waiting.DueMs : world.NowMs + WriteMs);
    }

    /// <summary>As at a clean exit.</summary>
    public void Flush() => Settle(long.MaxValue);

    /// <summary>Returns whether any write was lost or torn.</summary>
    public bool CutPower()
    {
        Settle();
        var harmed = false;
        foreach (var (slot, (bytes, _)) in pending)
        {
            var old = files.GetValueOrDefault(slot, []);
            var tear = world.Random.Next(bytes.Length);
            var left = world.Random.Next(5) switch
            {
                0 => bytes,
                1 => bytes[..tear],
                2 => [.. bytes[..tear], .. old.Skip(tear)],
                3 => [.. bytes[..tear], .. new byte[bytes.Length - tear]],
                _ => null,
            };
            harmed |= left != bytes;
            if (left != null)
            {
                files[slot] = left;
            }
        }

        pending.Clear();
        return harmed;
    }

    private void Settle(long? untilMs = null)
    {
        foreach (var (slot, (bytes, dueMs)) in pending)
        {
            if (dueMs <= (untilMs ?? world.NowMs))
            {
                files[slot] = bytes;
                pending.Remove(slot);
            }
        }
    }
}
