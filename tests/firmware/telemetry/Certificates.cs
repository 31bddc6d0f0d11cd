using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using FcrController.TestSupport;

namespace FcrController.Telemetry.Tests;

internal static class Certificates
{
    /// <summary>Writes ca.pem, and NAME.pem with NAME.key for 127.0.0.1, signed by it.</summary>
    public static void Write(ScratchFolder folder, params string[] names) => Write(folder, throughIntermediate: false, names);

    /// <summary>The same, but an intermediate signs them, and stands second in each NAME.pem.</summary>
    public static void WriteThroughIntermediate(ScratchFolder folder, params string[] names) =>
        Write(folder, throughIntermediate: true, names);

    private static void Write(ScratchFolder folder, bool throughIntermediate, string[] names)
    {
        var now = DateTimeOffset.UtcNow;
        using var root = Issue("Test CA", X509BasicConstraintsExtension.CreateForCertificateAuthority(), null, now);
        using var intermediate = Issue("Test intermediate", X509BasicConstraintsExtension.CreateForCertificateAuthority(), root, now);
        folder.Write("ca.pem", root.ExportCertificatePem());
        foreach (var name in names)
        {
            var addresses = new SubjectAlternativeNameBuilder();
            addresses.AddIpAddress(IPAddress.Loopback);
            using var certificate = Issue(name, addresses.Build(), throughIntermediate ? intermediate : root, now);
            using var key = certificate.GetECDsaPrivateKey()!;
            var chain = throughIntermediate ? intermediate.ExportCertificatePem() : "";
            folder.Write($"{name}.pem", $"{certificate.ExportCertificatePem()}\n{chain}");
            folder.Write($"{name}.key", key.ExportPkcs8PrivateKeyPem());
        }
    }

    private static X509Certificate2 Issue(string name, X509Extension use, X509Certificate2? issuer, DateTimeOffset now)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256) { CertificateExtensions = { use } };
        return issuer is null
            ? request.CreateSelfSigned(now.AddDays(-1), now.AddDays(1))
            : request.Create(issuer, now.AddDays(-1), now.AddDays(1), RandomNumberGenerator.GetBytes(8)).CopyWithPrivateKey(key);
    }
}
