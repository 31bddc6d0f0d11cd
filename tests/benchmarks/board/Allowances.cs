namespace FcrController.BoardBenchmark;

/// <summary>
/// The instructions of the code that cannot run on .NET: the board's drivers, the libraries under them, and its threads' loops.
/// Each is charged to the method that stands in for it. They were counted on nanoFramework's interpreter, and rounded up.
/// </summary>
internal static class Allowances
{
    public const string Prefix = "(drivers)";

    public static int Of(string method) => method switch
    {
        "MemoryLink.get_State" => 3,
        "MemoryLink.get_HasNews" => 45,
        "MemoryLink.Read" => 90,
        "MemoryLink.Write" => 60,
        "MemoryPlant.get_MonotonicMs" => 5,
        "MemoryPlant.get_UtcMs" => 40,
        "MemoryPlant.get_UtcTrusted" => 45,
        "BoardRig.Show" => 120,
        "BoardRig.get_Enabled" => 30,
        "BoardSurroundings.get_Connected" => 15,
        "BoardSurroundings.Publish" => 3_000,
        "BoardSurroundings.Write" => 1_000,
        "BoardController.Control" => 15,
        "BoardController.DoChores" or "Uplink.Turn" => 5,
        _ => 0,
    };
}
