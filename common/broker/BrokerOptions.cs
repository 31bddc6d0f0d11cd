using FcrController.Site.Messages;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace FcrController.Broker;

/// <summary>[mqtt] as MQTTnet wants it.</summary>
internal static class BrokerOptions
{
    public const string Offline = """{"online":false}""";

    public static MqttClientOptionsBuilder From(MqttSettings settings, BrokerCredentials credentials)
    {
        // A clean session: commands that were sent while the site was away must not wait for it.
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer(settings.Host, settings.Port)
            .WithStreamProvider(new BrokerTransport(settings, credentials))
            .WithClientId(settings.ClientId)
            .WithCleanSession()
            .WithProtocolVersion(settings.Version5 ? MqttProtocolVersion.V500 : MqttProtocolVersion.V311)
            .WithKeepAlivePeriod(TimeSpan.FromSeconds(15))
            .WithoutPacketFragmentation()
            .WithWillTopic($"{settings.Topic}/status")
            .WithWillPayload(Offline)
            .WithWillRetain()
            .WithWillQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce);
        if (settings.Version5)
        {
            options.WithMaximumPacketSize(2 * CommandMessage.MostBytes).WithReceiveMaximum(4);
        }

        if (settings.Username is not null)
        {
            options.WithCredentials(settings.Username, credentials.Password?.ReadNewest());
        }

        return options;
    }
}
