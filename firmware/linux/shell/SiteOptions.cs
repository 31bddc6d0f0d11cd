using System.CommandLine;
using System.Text.Json;
using FcrController.CommandLine;
using FcrController.Site.Messages;
using FcrController.SiteFile;
using FcrController.Web.Client;

namespace FcrController.Shell;

/// <summary>Which site a command is for: the one of a site file on this machine, or with --url one elsewhere.</summary>
internal sealed class SiteOptions
{
    private readonly Option<string> file = Options.InstalledSite();
    private readonly RemoteOptions remote;

    public SiteOptions(Command command)
    {
        command.Add(file);
        remote = new RemoteOptions(command);
    }

    /// <summary>Also a battery that is unfit for its volume, since its journal may still be wanted.</summary>
    public static SiteDescription Load(ParseResult parsed, Option<string> file)
    {
        var path = parsed.GetRequiredValue(file);
        if (path == Options.InstalledSitePath && !File.Exists(path))
        {
            throw BadInputException.In(path, "there is no such file, or you may not read it. Use sudo, or name the site with --site.");
        }

        return SiteDescription.Load(path, allowUnfit: true);
    }

    public bool IsRemote(ParseResult parsed) => remote.IsRemote(parsed);

    public string FilePath(ParseResult parsed) => parsed.GetRequiredValue(file);

    public SiteDescription Description(ParseResult parsed) => Load(parsed, file);

    public ApiClient Client(ParseResult parsed) =>
        new("fcrd", remote.Address(parsed, () => ApiAddress.Of(Description(parsed).Telemetry.Web, FilePath(parsed))));

    public Task<JsonElement> StatusAsync(ParseResult parsed, CancellationToken cancellation) =>
        Client(parsed).GetAsync("api/status", "forced_outage", cancellation);

    /// <summary>Sends a command and prints the answer.</summary>
    public async Task<int> SendAsync(ParseResult parsed, HttpMethod method, string path, byte[] body, CancellationToken cancellation)
    {
        var message = await Client(parsed).CommandAsync(method, path, body, cancellation);
        await parsed.InvocationConfiguration.Output.WriteLineAsync($"Accepted. {message}".TrimEnd());
        return ExitStatus.Done;
    }

    public Task<int> SendAsync(
        ParseResult parsed, HttpMethod method, string path, Func<JsonWriter, JsonWriter> members, CancellationToken cancellation)
    {
        var buffer = new MessageBuffer();
        members(new JsonWriter(buffer).Open()).Close();
        return SendAsync(parsed, method, path, buffer.Bytes[..buffer.Length], cancellation);
    }
}
