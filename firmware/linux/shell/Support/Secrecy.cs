using System.Text;
using FcrController.CommandLine;
using FcrController.Secrets;
using FcrController.SiteFile;

namespace FcrController.Shell.Support;

/// <summary>
/// Keeps secrets out of a support bundle. A valid site file only names the files that hold them, so what remains is a secret that
/// somebody has pasted into a comment, into a broken file, or into a command that the journal has kept.
/// </summary>
internal sealed class Secrecy
{
    private const string Mask = "(hidden)";

    private readonly List<string> secrets = [];

    public Secrecy(string sitePath)
    {
        try
        {
            var telemetry = SiteDescription.Load(sitePath, allowUnfit: true).Telemetry;
            SiteFile = string.Concat(File.ReadLines(sitePath).Select(line => WithoutComment(line) + "\n"));
            Learn(telemetry.Web.TokenFile, SecretFiles.Token);
            Learn(telemetry.Mqtt?.PasswordFile, SecretFiles.Password);
        }
        catch (Exception problem) when (problem is BadInputException or IOException or UnauthorizedAccessException)
        {
            SiteFile = "# Left out: the file cannot be read or is not valid, so it is not known which of its values are secret.\n";
        }
    }

    /// <summary>The site file without its comments. Its lines keep their numbers.</summary>
    public string SiteFile { get; }

    public string Hide(string text) => secrets.Aggregate(text, (hidden, secret) => hidden.Replace(secret, Mask, StringComparison.Ordinal));

    public TextWriter Guard(TextWriter output) => new GuardedWriter(this, output);

    private static string WithoutComment(string line)
    {
        char? quote = null;
        for (var at = 0; at < line.Length; at++)
        {
            switch (line[at])
            {
                case '#' when quote is null:
                    return line[..at].TrimEnd();
                case '"' or '\'' when quote is null:
                    quote = line[at];
                    break;
                case '\\' when quote == '"':
                    at++;
                    break;
                case var letter when letter == quote:
                    quote = null;
                    break;
            }
        }

        return line;
    }

    private void Learn(string? path, Func<string, string> read)
    {
        try
        {
            if (path is not null)
            {
                secrets.Add(read(path));
            }
        }
        catch (BadInputException)
        {
            // check.txt says so.
        }
    }

    /// <summary>Goes line by line, so that a secret is found even if it was written in two pieces.</summary>
    private sealed class GuardedWriter(Secrecy secrecy, TextWriter output) : TextWriter
    {
        private readonly StringBuilder line = new();

        public override Encoding Encoding => output.Encoding;

        public override void Write(char value)
        {
            line.Append(value);
            if (value == '\n')
            {
                PassOn();
            }
        }

        protected override void Dispose(bool disposing)
        {
            PassOn();
            base.Dispose(disposing);
        }

        private void PassOn()
        {
            output.Write(secrecy.Hide(line.ToString()));
            line.Clear();
        }
    }
}
