using FcrController.Page;
using FcrController.Web;
using Microsoft.AspNetCore.Http;

namespace FcrController.Api.Page;

/// <summary>A site's page. It is the same for every site, and is put together only when a browser first asks for it.</summary>
internal static class LivePage
{
    private static readonly Lazy<EmbeddedPage> Whole = new(() => new EmbeddedPage(
        typeof(LivePage).Assembly, "page.html", "page.css", "live.js", "history.js", "lists.js", "upload.js", "commands.js", "poll.js"));

    public static Task SendAsync(HttpResponse response, int status)
    {
        response.Headers.ContentSecurityPolicy = Whole.Value.ContentSecurityPolicy;
        return response.SendAsync(status, EmbeddedPage.ContentType, Whole.Value.Document);
    }
}
