namespace FcrController.Board.Mqtt;

internal delegate void CommandHandler(byte[] payload, bool retained);

/// <summary>An MQTT client. Its members may wait; none throws.</summary>
internal interface IBroker
{
    bool Connected { get; }

    /// <summary>Starts a clean session with a retained last will. True once the broker has taken it.</summary>
    bool Connect(string willTopic, string will);

    /// <summary>At least once. The handler runs on a thread of the client's own.</summary>
    bool Subscribe(string topic, CommandHandler handler);

    /// <summary>At least once. True when the broker has acknowledged it; otherwise the connection is given up.</summary>
    bool Publish(string topic, byte[] payload, bool retain);
}
