using System.Text;
using FcrController.Journal;
using FcrController.Web;
using Microsoft.AspNetCore.Http;

namespace FcrController.Api.Page;

/// <summary>One document with its style and script inside. It is the same for every site: all data comes from the API, as text.</summary>
internal static class LivePage
{
    /// <summary>Nothing from outside is ever put into the document, so one nonce serves the whole run.</summary>
    private static readonly string Nonce = Guid.NewGuid().ToString("N");

    private static readonly byte[] Document = Encoding.UTF8.GetBytes(Text("page.html")
        .Replace("<!-- page.css -->", $"<style nonce=\"{Nonce}\">{Text("page.css")}</style>", StringComparison.Ordinal)
        .Replace("<!-- page.js -->", $"<script nonce=\"{Nonce}\">{Text("page.js")}</script>", StringComparison.Ordinal));

    private static string Text(string name) => Embedded.Text(typeof(LivePage), name);

    public static Task SendAsync(HttpResponse response, int status)
    {
        response.Headers.ContentSecurityPolicy = $"default-src 'none'; script-src 'nonce-{Nonce}'; style-src 'nonce-{Nonce}'; "
            + "connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
        return response.SendAsync(status, "text/html; charset=utf-8", Document);
    }
}
