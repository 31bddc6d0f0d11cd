using System;
using System.Threading;
using FcrController.Board.Mqtt;
using FcrController.Board.Settings;
using nanoFramework.M2Mqtt;
using nanoFramework.M2Mqtt.Messages;

namespace FcrController.Esp32;

/// <summary>M2Mqtt, with a new client for each connection and one message in flight: its own queue has no bound.</summary>
internal sealed class MqttBroker(BrokerSettings settings) : IBroker
{
    private const int KeepAliveSeconds = 15;
    private const int AnswerMs = 10_000;
    private const int NoAnswer = -1;

    private readonly AutoResetEvent answered = new(false);
    private MqttClient? client;
    private int confirmedId;

    public bool Connected => client != null && client.IsConnected;

    public bool Connect(string willTopic, string will)
    {
        Drop();
        try
        {
            client = new MqttClient(settings.Address, settings.Port, secure: false, null, null, MqttSslProtocols.None);
            client.MqttMsgPublished += (sender, e) => Answer(sender, e.IsPublished ? e.MessageId : NoAnswer);
            client.MqttMsgSubscribed += (sender, e) =>
                Answer(sender, e.GrantedQoSLevels[0] <= MqttQoSLevel.ExactlyOnce ? e.MessageId : NoAnswer);
            var code = client.Connect(
                settings.ClientId, OrNull(settings.User), OrNull(settings.Password), willRetain: true, MqttQoSLevel.AtLeastOnce,
                willFlag: true, willTopic, will, cleanSession: true, KeepAliveSeconds);
            return code == MqttReasonCode.Success || GiveUp("it refused us with code " + ((int)code).ToString());
        }
        catch (Exception problem)
        {
            return GiveUp(problem.Message);
        }
    }

    public bool Subscribe(string topic, CommandHandler handler)
    {
        try
        {
            client!.MqttMsgPublishReceived += (_, e) => handler(e.Message ?? [], e.Retain);
            return Confirmed(client.Subscribe([topic], [MqttQoSLevel.AtLeastOnce]));
        }
        catch (Exception problem)
        {
            return GiveUp(problem.Message);
        }
    }

    public bool Publish(string topic, byte[] payload, bool retain)
    {
        try
        {
            return Confirmed(client!.Publish(topic, payload, null, null, MqttQoSLevel.AtLeastOnce, retain));
        }
        catch (Exception problem)
        {
            return GiveUp(problem.Message);
        }
    }

    private static string? OrNull(string text) => text.Length == 0 ? null : text;

    private void Answer(object sender, int messageId)
    {
        if (sender == client)
        {
            confirmedId = messageId;
            answered.Set();
        }
    }

    private bool Confirmed(int messageId)
    {
        while (confirmedId != messageId)
        {
            if (!answered.WaitOne(AnswerMs, false))
            {
                return GiveUp("it did not confirm a message or a subscription");
            }
        }

        return true;
    }

    private bool GiveUp(string why)
    {
        Console.WriteLine("MQTT broker: " + why);
        Drop();
        return false;
    }

    /// <summary>Without a goodbye, so that the broker publishes the last will.</summary>
    private void Drop()
    {
        var old = client;
        client = null;
        confirmedId = NoAnswer;
        old?.Dispose();
    }
}
