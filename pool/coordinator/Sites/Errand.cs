using FcrController.Site.Messages;

namespace FcrController.Pool.Sites;

/// <summary>
/// A command on its way to a site. It is repeated under the same id, which a site runs at most once: so once any answer has come,
/// no copy that is still under way can overtake a later command.
/// </summary>
internal sealed class Errand
{
    /// <summary>A board of release 0.1.0 can take over a minute to read a long schedule.</summary>
    private const int LifeMs = 120_000;
    private const int FirstPauseMs = 2_000;
    private const int LongestPauseMs = 8_000;

    private readonly string id = $"pool-{Guid.NewGuid():N}";
    private readonly long expiresUtcMs;
    private readonly byte[] payload;
    private long dueUtcMs;
    private int pauseMs = FirstPauseMs;

    /// <param name="writeBody">Writes the member "body", if the command has one.</param>
    public Errand(string command, long nowUtcMs, Action<JsonWriter>? writeBody)
    {
        expiresUtcMs = nowUtcMs + LifeMs;
        var buffer = new MessageBuffer();
        var json = new JsonWriter(buffer).Open().Text("id", id).Time("expires", expiresUtcMs).Text("command", command);
        writeBody?.Invoke(json);
        json.Close();
        payload = buffer.Bytes[..buffer.Length];
    }

    public bool IsAnsweredBy(Acknowledgement answer) => answer.Id == id;

    /// <summary>Also when the pool's clock has been set back, since the site would then find it too far ahead.</summary>
    public bool HasExpired(long nowUtcMs) => nowUtcMs >= expiresUtcMs || nowUtcMs < expiresUtcMs - LifeMs;

    public void SendIfDue(long nowUtcMs, Action<byte[]> send)
    {
        if (nowUtcMs >= dueUtcMs)
        {
            dueUtcMs = nowUtcMs + pauseMs;
            pauseMs = Math.Min(2 * pauseMs, LongestPauseMs);
            send(payload);
        }
    }

    /// <summary>For when a link has come back.</summary>
    public void MakeDue() => (dueUtcMs, pauseMs) = (0, FirstPauseMs);
}
