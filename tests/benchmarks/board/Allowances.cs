namespace FcrController.BoardBenchmark;

/// <summary>
/// The instructions of the code that cannot run on .NET: the board's drivers, the libraries under them, and its threads' loops.
/// Each is charged to the method that stands in for it. Sockets, clock and MQTT were counted on nanoFramework's interpreter
/// and rounded up; pins and flash are estimates.
/// </summary>
internal static class Allowances
{
    public const string Prefix = "(drivers)";

    public static int Of(string method) => method switch
    {
        "MemoryLink.get_State" => 3,
        "MemoryLink.get_HasNews" => 30,
        "MemoryLink.Read" => 45,
        "MemoryLink.Write" => 35,
        "MemoryPlant.get_MonotonicMs" => 3,
        "MemoryPlant.get_UtcMs" => 60,
        "MemoryPlant.get_UtcTrusted" => 65,
        "BoardRig.Show" => 120,
        "BoardRig.get_Enabled" => 30,
        "BoardSurroundings.get_Connected" => 10,
        "BoardSurroundings.Publish" => 2_000,
        "BoardSurroundings.Write" => 1_000,
        "BoardController.Control" => 15,
        "BoardController.DoChores" or "Uplink.Turn" => 5,
        _ => 0,
    };
}
