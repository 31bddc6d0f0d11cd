using FcrController.Site.Commands;
using FcrController.Site.Messages;
using FcrController.Toml;

namespace FcrController.Journal.Outages;

/// <summary>[provider]: who sends the notice of a forced outage, and to whom (Annex 16).</summary>
internal sealed record ProviderSettings(string? Name, string? EliaContact, string? BidReference)
{
    public static ProviderSettings Read(TomlTable table)
    {
        table.Allow("name", "elia_contact", "bid_reference");
        return new ProviderSettings(table.OptionalText("name"), table.OptionalText("elia_contact"), table.OptionalText("bid_reference"));
    }
}

/// <summary>The e-mail of Annex 10.C. Its subject, opening and labels are Elia's. Brackets mark what [provider] does not give.</summary>
internal static class OutageNotice
{
    /// <summary>The time to restore the volume, from the notification (Art. II.10.13).</summary>
    public const long GraceMs = 4 * 3_600_000;

    public const string Subject = "FCR Service – Forced Outage Notification";

    /// <param name="bid">Says which bid is meant, for a provider that has given no bid_reference.</param>
    public static string Draft(ProviderSettings provider, string bid, string updatedVolumeMw, string justification) => $"""
        To: {provider.EliaContact ?? "[Elia's real-time contact and contractual responsible, as listed in Annex 16]"}
        Subject: {Subject}

        {provider.Name ?? "[BSP]"} would like to notify ELIA of the following Forced Outage:

        FCR Energy Bid Reference: {provider.BidReference ?? bid}
        Updated Volume after FO [MW]: {updatedVolumeMw}
        Justification of FO: {justification}
        Estimated duration of FO: not yet known; we will send an update as soon as it is.
        """;

    /// <summary>Reads the body with which a provider says that the notice was sent: nothing, or the time.</summary>
    public static CommandResult MarkSent(byte[] body, int length, Func<long?, CommandResult> notify)
    {
        long? utcMs = null;
        var reader = new JsonReader(body, length);
        if (length > 0)
        {
            var fields = new JsonFields(reader, ["time"]);
            while (fields.Next(required: 0))
            {
                utcMs = fields.ReadTime();
            }

            reader.RequireEnd();
        }

        return reader.Error is { } error ? CommandResult.Invalid(error) : notify(utcMs);
    }
}
