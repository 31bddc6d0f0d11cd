using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using FcrController.CommandLine;

namespace FcrController.Secrets;

/// <summary>Reads the files that the settings name. An error names the file, never what is in it.</summary>
internal static class SecretFiles
{
    public const int LongestToken = 512;
    private const int LongestFile = 512 * 1024;

    public static string Token(string path) =>
        Text(path, "token_file").Trim() is { Length: > 0 and <= LongestToken } token && token.All(letter => letter is >= ' ' and <= '~')
            ? token
            : throw BadInputException.In(path, $"token_file must hold one line of 1 to {LongestToken} ASCII characters.");

    public static string Password(string path) => Text(path, "password_file").TrimEnd('\r', '\n') is { Length: > 0 and <= 4096 } password
        ? password
        : throw BadInputException.In(path, "password_file must hold 1 to 4096 characters.");

    public static X509Certificate2Collection Certificates(string path, string key)
    {
        X509Certificate2Collection certificates = [];
        try
        {
            certificates.ImportFromPem(Text(path, key));
        }
        catch (CryptographicException)
        {
            certificates.Clear();
        }

        return certificates.Count > 0 ? certificates : throw BadInputException.In(path, $"{key} holds no certificate in PEM form.");
    }

    /// <summary>A certificate with its key, and the intermediates to send along.</summary>
    public static Renewable<SslStreamCertificateContext> Identity(CertificateFiles files) =>
        new(() => ReadIdentity(files), files.Certificate, files.Key);

    private static SslStreamCertificateContext ReadIdentity(CertificateFiles files)
    {
        var chain = Certificates(files.Certificate, "certificate_file");
        try
        {
            using var loaded = X509Certificate2.CreateFromPem(chain[0].ExportCertificatePem(), Text(files.Key, "key_file"));

            // Windows cannot use a key that came straight from PEM.
            var own = X509CertificateLoader.LoadPkcs12(loaded.Export(X509ContentType.Pkcs12), null);
            return SslStreamCertificateContext.Create(own, [.. chain.Skip(1)], offline: true);
        }
        catch (Exception problem) when (problem is CryptographicException or ArgumentException)
        {
            throw BadInputException.In(files.Key, "key_file is not the unencrypted PEM key of certificate_file.");
        }
    }

    private static string Text(string path, string key)
    {
        try
        {
            using var reader = new StreamReader(path);
            var text = new char[new FileInfo(path).Length is > 0 and < LongestFile and var size ? size : LongestFile];
            return new string(text, 0, reader.ReadBlock(text));
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            throw BadInputException.In(path, $"{key} cannot be read: {problem.Message}");
        }
    }
}
