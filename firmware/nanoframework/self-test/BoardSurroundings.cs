using System.Collections;
using FcrController.Board.Mqtt;
using FcrController.Board.Storage;
using FcrController.Site.Messages;

namespace FcrController.SelfTest;

/// <summary>A board's flash and broker.</summary>
internal sealed class BoardSurroundings : IBoardFiles, IBroker
{
    public const string Topic = "fcr/self-test";

    private readonly ArrayList names = [];
    private readonly ArrayList contents = [];
    private readonly ArrayList topics = [];
    private readonly ArrayList payloads = [];
    private CommandHandler? commands;

    public bool Connected => true;

    public string LatestRecord { get; private set; } = "";

    /// <summary>Every acknowledgement so far, one on each line.</summary>
    public string Acknowledgements { get; private set; } = "";

    public void Send(byte[] payload) => commands?.Invoke(payload, retained: false);

    /// <summary>Reads what has been published. That is done apart, so that it does not count as the board's work.</summary>
    public void TakePublished(Digest digest)
    {
        for (var i = 0; i < payloads.Count; i++)
        {
            var payload = (byte[])payloads[i]!;
            digest.Add(payload, payload.Length);
            var text = new MessageBuffer();
            text.Put(payload, payload.Length);
            if ((string)topics[i]! == Topic + "/record")
            {
                LatestRecord = text.ToString();
            }
            else if ((string)topics[i]! == Topic + "/ack")
            {
                Acknowledgements += text.ToString() + "\n";
            }
        }

        topics.Clear();
        payloads.Clear();
    }

    public byte[]? Read(string name) => PlaceOf(name) < names.Count ? (byte[]?)contents[PlaceOf(name)] : null;

    public void Write(string name, byte[] bytes)
    {
        var place = PlaceOf(name);
        if (place == names.Count)
        {
            names.Add(name);
            contents.Add(null);
        }

        contents[place] = bytes;
    }

    public bool Connect(string willTopic, string will) => true;

    public bool Subscribe(string topic, CommandHandler handler)
    {
        commands = handler;
        return true;
    }

    public bool Publish(string topic, byte[] payload, bool retain)
    {
        topics.Add(topic);
        payloads.Add(payload);
        return true;
    }

    private int PlaceOf(string name)
    {
        var place = 0;
        while (place < names.Count && (string)names[place]! != name)
        {
            place++;
        }

        return place;
    }
}
