using FcrController.Site.Commands;
using Microsoft.AspNetCore.Http;

namespace FcrController.Web;

/// <summary>A command's body. The bytes are only lent, until the command has its result.</summary>
/// <param name="Source">Who sent it, for the journal.</param>
internal sealed record RequestBody(byte[] Bytes, int Length, string Source);

/// <summary>One thing that the web server answers. Access, pace and limits have been seen to before it is called.</summary>
internal sealed record Route(string Method, string Path)
{
    /// <summary>A read that needs the token even on loopback.</summary>
    public bool NeedsToken { get; init; }

    public Func<HttpContext, Task>? Answer { get; private init; }

    public Func<RequestBody, Task<CommandResult>>? Command { get; private init; }

    public Func<HttpResponse, int, Task>? SendPage { get; private init; }

    /// <summary>A GET. If it throws <see cref="CommandLine.BadInputException"/>, the answer is a 400 with that message.</summary>
    public static Route Read(string path, Func<HttpContext, Task> answer) => new("GET", path) { Answer = answer };

    public static Route Write(string method, string path, Func<RequestBody, Task<CommandResult>> command) =>
        new(method, path) { Command = command };

    /// <summary>The page at /. It must hold no data, because it is also sent with a 401, to ask its user for the token.</summary>
    public static Route Page(Func<HttpResponse, int, Task> send) =>
        new("GET", "/") { Answer = context => send(context.Response, 200), SendPage = send };
}
