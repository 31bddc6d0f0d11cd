namespace FcrController.Pool.Settings;

/// <summary>One [[site]] of the pool file.</summary>
/// <param name="Index">Its place in the file, from 0.</param>
/// <param name="RatingW">Its prequalified volume.</param>
internal sealed record SiteEntry(int Index, string Name, string Topic, int RatingW)
{
    public string? VirtualDeliveryPoint { get; init; }

    /// <summary>Elia's electrical zone.</summary>
    public string? Zone { get; init; }

    /// <summary>The site whose frequency meter this one may follow.</summary>
    public SiteEntry? MeterSite { get; init; }

    /// <summary>Whether a name that a user gives means this site, or the Virtual Delivery Point that it is part of.</summary>
    public bool AnswersTo(string name) =>
        Name.Equals(name, StringComparison.OrdinalIgnoreCase) || name.Equals(VirtualDeliveryPoint, StringComparison.OrdinalIgnoreCase);
}
