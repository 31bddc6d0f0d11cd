namespace FcrController.Market.Settlement;

internal sealed record CapacityTest(string File, DateTimeOffset Start, bool Passed, decimal MissingMw);

internal sealed record EnergyTest(string File, DateTimeOffset Start, bool Passed, decimal MissingTimeSeconds, decimal FailedEnergyFactor);

/// <summary>A Frequency Variation that Elia named for its activation control.</summary>
internal sealed record NamedVariation(
    string File, DateTimeOffset Start, DateTimeOffset Peak, decimal RequestedMw, decimal SuppliedMw, decimal FailureFactor);

/// <summary>What the judge found, in this month and before it.</summary>
internal sealed record JudgedResults
{
    public List<CapacityTest> CapacityTests { get; init; } = [];

    public List<EnergyTest> EnergyTests { get; init; } = [];

    /// <summary>Tests that were held, and for which the trace had too little data.</summary>
    public List<(string Kind, DateTimeOffset Start)> UnjudgedTests { get; init; } = [];

    public List<NamedVariation> Variations { get; init; } = [];

    /// <summary>What the files held that is not settled, and why.</summary>
    public List<string> LeftOut { get; init; } = [];
}
