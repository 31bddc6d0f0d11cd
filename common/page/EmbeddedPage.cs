using System.Reflection;
using System.Text;

namespace FcrController.Page;

/// <summary>
/// One HTML document with every style and script inside it, so that a browser needs nothing from outside. The document holds no
/// data: its scripts ask the API for that.
/// </summary>
internal sealed class EmbeddedPage
{
    public const string ContentType = "text/html; charset=utf-8";

    private static readonly Assembly Shared = typeof(EmbeddedPage).Assembly;

    /// <param name="owner">Embeds the page's own files under their file names.</param>
    /// <param name="body">What goes inside the body element.</param>
    /// <param name="scripts">They run in this order, after the shared ones.</param>
    public EmbeddedPage(Assembly owner, string body, string style, params string[] scripts)
    {
        // Nothing from outside is ever put into the document, so one nonce serves the whole run.
        var nonce = Guid.NewGuid().ToString("N");
        ContentSecurityPolicy = $"default-src 'none'; script-src 'nonce-{nonce}'; style-src 'nonce-{nonce}'; "
            + "connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

        // Joined as bytes, because as strings the parts would leave half a megabyte of garbage on a small heap.
        using var document = new MemoryStream();
        void Text(string text) => document.Write(Encoding.UTF8.GetBytes(text));
        void Files(Assembly assembly, params string[] names)
        {
            foreach (var name in names)
            {
                using var file = assembly.GetManifestResourceStream(name) ?? throw new ArgumentException($"{name} is not embedded.");
                file.CopyTo(document);
            }
        }

        Files(Shared, "head.html");
        Text($"<style nonce=\"{nonce}\">");
        Files(Shared, "uplot.css", "style.css");
        Files(owner, style);
        Text("</style>\n</head>\n<body>\n");
        Files(owner, body);
        Files(Shared, "dialogs.html");
        Text($"<script nonce=\"{nonce}\">/*\n");
        Files(Shared, "uplot.license");
        Text("*/\n");
        Files(Shared, "uplot.js");
        Text($"</script>\n<script nonce=\"{nonce}\">\"use strict\";\n");
        Files(Shared, "words.js", "elements.js", "api.js", "plot.js");
        Files(owner, scripts);
        Text("</script>\n</body>\n</html>\n");
        Document = document.ToArray();
    }

    public byte[] Document { get; }

    /// <summary>The value of the header of that name. It lets only this document's own style and script run.</summary>
    public string ContentSecurityPolicy { get; }
}
