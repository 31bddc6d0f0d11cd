using System.Text;
using FcrController.Journal.Events;
using Microsoft.Extensions.Logging;
using MQTTnet;

namespace FcrController.Broker;

/// <summary>Keeps a connection to the broker. Only an acknowledged message shows that it works; an accepted connection does not.</summary>
internal sealed class BrokerLink(MqttSettings settings, BrokerCredentials credentials, ActiveAlarms alarms, EventLog events)
{
    /// <summary>Two clients with one id throw each other out every few seconds, and each gets some messages through.</summary>
    private const int SteadyAfterMs = 10_000;

    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan FarewellPatience = TimeSpan.FromSeconds(2);

    private volatile bool working;
    private volatile bool acknowledged;
    private long trustedFromMs;

    /// <summary>The broker acknowledges messages, on a connection that lasts.</summary>
    public bool IsWorking => working;

    /// <summary>Sends what is left, when the program stops in order.</summary>
    public Func<BrokerSession, CancellationToken, Task> BeforeLeaving { get; init; } = (_, _) => Task.CompletedTask;

    /// <summary>Changes the options of each connection, which are those of a site: a clean session, and few messages in flight.</summary>
    public Func<MqttClientOptionsBuilder, MqttClientOptionsBuilder> Amend { get; init; } = options => options;

    /// <summary>Set before connecting, because a persistent session delivers before any subscription. It must not wait.</summary>
    public Action<MqttApplicationMessage> OnMessage { get; init; } = _ => { };

    /// <param name="serve">Runs on each new connection until it throws or is cancelled. It must publish something.</param>
    public Task RunAsync(Func<BrokerSession, CancellationToken, Task> serve, CancellationToken stopping) => RunAsync([serve], stopping);

    /// <param name="users">They run side by side; when one fails, the others are cancelled and all start anew.</param>
    public async Task RunAsync(IReadOnlyList<Func<BrokerSession, CancellationToken, Task>> users, CancellationToken stopping)
    {
        if (settings is { Tls: false, PasswordFile: not null })
        {
            events.Say(LogLevel.Warning, "The MQTT password travels unencrypted. Use mqtts:// unless the network is private.");
        }

        while (!stopping.IsCancellationRequested)
        {
            var wasThrownOut = acknowledged;
            acknowledged = false;
            try
            {
                await ServeAsync(users, wasThrownOut, stopping);
            }
            catch (Exception problem)
            {
                // MQTTnet lets socket, TLS and protocol faults out under many types, and all have the same cure.
                var cause = problem is OperationCanceledException ? "no answer" : problem.GetBaseException().Message;
                if (!stopping.IsCancellationRequested)
                {
                    alarms.Set(OwnAlarm.BrokerUnreachable, true, $"{settings.Host}:{settings.Port}: {cause}");
                }
            }

            working = false;
            await Task.Delay(RetryAfter, stopping);
        }
    }

    private void NoteAcknowledgement()
    {
        acknowledged = true;
        if (!working && Environment.TickCount64 >= trustedFromMs)
        {
            working = true;
            alarms.Set(OwnAlarm.BrokerUnreachable, false);
        }
    }

    private async Task ServeAsync(
        IReadOnlyList<Func<BrokerSession, CancellationToken, Task>> users, bool wasThrownOut, CancellationToken stopping)
    {
        using var session = new BrokerSession(settings, alarms, OnMessage, NoteAcknowledgement);
        await session.ConnectAsync(Amend(BrokerOptions.From(settings, credentials)).Build(), stopping);
        trustedFromMs = Environment.TickCount64 + (wasThrownOut ? SteadyAfterMs : 0);

        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        Task[] running = [.. users.Select(user => user(session, ending.Token))];
        var first = await Task.WhenAny([session.Lost, .. running]);
        await ending.CancelAsync();
        await Task.WhenAll(running).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!stopping.IsCancellationRequested)
        {
            await (session.Lost.IsCompleted ? throw new IOException(await session.Lost) : first);
            return;
        }

        // A broker sends the last will only for a connection that broke.
        using var patience = new CancellationTokenSource(FarewellPatience);
        await BeforeLeaving(session, patience.Token);
        await session.PublishAsync("status", Encoding.UTF8.GetBytes(BrokerOptions.Offline), patience.Token);
        await session.DisconnectAsync(patience.Token);
    }
}
