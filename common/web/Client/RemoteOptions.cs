using System.CommandLine;

namespace FcrController.Web.Client;

/// <summary>The options with which a command reaches a program on another machine.</summary>
internal sealed class RemoteOptions
{
    private readonly Option<string?> url = new("--url")
    {
        Description = "Ask the program at this address, such as https://quarry:8080, and not the one on this machine.",
        HelpName = "URL",
    };

    private readonly Option<string?> tokenFile = new("--token-file") { Description = "A file that holds the token.", HelpName = "FILE" };

    private readonly Option<string?> caFile = new("--ca-file")
    {
        Description = "Trust this certificate, or this authority, for https (PEM).",
        HelpName = "FILE",
    };

    public RemoteOptions(Command command)
    {
        foreach (var option in new[] { url, tokenFile, caFile })
        {
            option.Validators.Add(result =>
            {
                if (result.Tokens is [{ Value: "" }])
                {
                    result.AddError($"{option.Name} is empty.");
                }
            });
            command.Add(option);
        }
    }

    public bool IsRemote(ParseResult parsed) => parsed.GetValue(url) is not null;

    /// <param name="local">Asked only without --url, so this machine's token is never sent to another one unasked.</param>
    public ApiAddress Address(ParseResult parsed, Func<ApiAddress> local)
    {
        var address = parsed.GetValue(url) is { } text ? ApiAddress.Of(text) : local();
        return address with
        {
            TokenFile = parsed.GetValue(tokenFile) ?? address.TokenFile,
            TrustedFile = parsed.GetValue(caFile) ?? address.TrustedFile,
        };
    }
}
