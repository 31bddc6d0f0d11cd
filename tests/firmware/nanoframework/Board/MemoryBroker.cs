using System.Text;
using System.Text.Json;
using FcrController.Board.Mqtt;

namespace FcrController.Portable.Tests.Board;

internal sealed class MemoryBroker : IBroker
{
    private CommandHandler? handler;
    private bool sessionOpen;

    public bool Reachable { get; set; } = true;

    /// <summary>The connection looks fine, but nothing is acknowledged.</summary>
    public bool Swallows { get; set; }

    public bool Connected => sessionOpen &= Reachable;

    public (string Topic, string Text) Will { get; private set; }

    public string? Subscription { get; private set; }

    public List<(string Topic, string Text, bool Retain)> Published { get; } = [];

    public List<JsonElement> On(string subtopic) =>
        [.. Published.Where(message => message.Topic.Split('/')[^1] == subtopic).Select(message => JsonElement.Parse(message.Text))];

    public void Send(string json, bool retained = false) => handler!(Encoding.UTF8.GetBytes(json), retained);

    public bool Connect(string willTopic, string will)
    {
        (Will, Subscription, handler) = ((willTopic, will), null, null);
        return sessionOpen = Reachable;
    }

    public bool Subscribe(string topic, CommandHandler handler)
    {
        (Subscription, this.handler) = (topic, handler);
        return Connected;
    }

    public bool Publish(string topic, byte[] payload, bool retain)
    {
        sessionOpen = Connected && !Swallows;
        if (sessionOpen)
        {
            Published.Add((topic, Encoding.UTF8.GetString(payload), retain));
        }

        return sessionOpen;
    }
}
