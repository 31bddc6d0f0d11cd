namespace FcrController.Pool.Cover;

/// <summary>What a site can hold.</summary>
/// <param name="ComfortableW">With power and energy to spare.</param>
/// <param name="MostW">At all.</param>
/// <param name="IsTrusted">False during its probation, when it is given only what no other site can take.</param>
internal readonly record struct Capacity(int ComfortableW, int MostW, bool IsTrusted);
