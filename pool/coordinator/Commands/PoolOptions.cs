using System.CommandLine;
using System.Text.Json;
using FcrController.Pool.Settings;
using FcrController.Web.Client;

namespace FcrController.Pool.Commands;

/// <summary>The options with which a command finds the running pool.</summary>
internal sealed class PoolOptions
{
    private readonly Option<string> file = File();
    private readonly RemoteOptions remote;

    public PoolOptions(Command command)
    {
        command.Add(file);
        remote = new RemoteOptions(command);
    }

    public static Option<string> File() =>
        new("--pool") { Description = "The pool file (TOML).", HelpName = "FILE", DefaultValueFactory = _ => "/etc/fcrpool/pool.toml" };

    public static Option<string[]> Sites(string description) =>
        new("--sites") { Description = description, HelpName = "NAME", AllowMultipleArgumentsPerToken = true };

    public Task<JsonElement> StatusAsync(ParseResult parsed, CancellationToken cancellation) =>
        Client(parsed).GetAsync("api/status", "obligation_mw", cancellation);

    /// <summary>Prints the pool's answer. A refusal is thrown as bad input.</summary>
    public async Task SendAsync(ParseResult parsed, HttpMethod method, string path, byte[] body, CancellationToken cancellation)
    {
        var message = await Client(parsed).CommandAsync(method, path, body, cancellation);
        await parsed.InvocationConfiguration.Output.WriteLineAsync($"Accepted. {message}".TrimEnd());
    }

    private ApiClient Client(ParseResult parsed)
    {
        var path = parsed.GetRequiredValue(file);
        return new ApiClient("fcrpool", remote.Address(parsed, () => ApiAddress.Of(PoolSettings.Load(path).Web, path)));
    }
}
