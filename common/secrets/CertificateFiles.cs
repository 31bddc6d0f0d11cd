using FcrController.Toml;

namespace FcrController.Secrets;

/// <summary>A certificate, with any intermediates after it, and its private key, both in PEM.</summary>
internal sealed record CertificateFiles(string Certificate, string Key)
{
    public static CertificateFiles? Read(TomlTable table) => (table.OptionalPath("certificate_file"), table.OptionalPath("key_file")) switch
    {
        (null, null) => null,
        ({ } certificate, { } key) => new CertificateFiles(certificate, key),
        _ => throw table.Error(table.Has("key_file") ? "key_file" : "certificate_file", "certificate_file and key_file go together."),
    };
}
