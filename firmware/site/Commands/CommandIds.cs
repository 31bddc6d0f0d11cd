using System.Collections;

namespace FcrController.Site.Commands;

internal sealed class UsedId(string id, long expiresUtcMs)
{
    public string Id { get; } = id;

    public long ExpiresUtcMs { get; } = expiresUtcMs;

    /// <summary>Null until the command has run, and after a restart.</summary>
    public string? FirstAnswer { get; set; }
}

/// <summary>The ids of the commands that have been let in and have not yet expired. Any thread may use it.</summary>
internal sealed class CommandIds
{
    private readonly ArrayList used = [];

    public int Count => used.Count;

    public UsedId Add(string id, long expiresUtcMs)
    {
        var entry = new UsedId(id, expiresUtcMs);
        lock (used)
        {
            used.Add(entry);
        }

        return entry;
    }

    public UsedId? Find(string id)
    {
        foreach (var entry in ToArray())
        {
            if (entry.Id == id)
            {
                return entry;
            }
        }

        return null;
    }

    public void ForgetExpired(long nowUtcMs)
    {
        lock (used)
        {
            for (var i = used.Count - 1; i >= 0; i--)
            {
                if (((UsedId)used[i]!).ExpiresUtcMs <= nowUtcMs)
                {
                    used.RemoveAt(i);
                }
            }
        }
    }

    public UsedId[] ToArray()
    {
        lock (used)
        {
            var entries = new UsedId[used.Count];
            used.CopyTo(entries);
            return entries;
        }
    }
}
