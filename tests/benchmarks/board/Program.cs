using System.Text.Json;
using FcrController.BoardBenchmark;

const int ProfileRows = 70;

Dictionary<string, (string Meaning, Func<Measurement> Measure)> figures = new()
{
    ["one_inverter"] = ("a second of control, one inverter and a power meter", () => Measurements.Control(1)),
    ["four_inverters"] = ("a second of control, four inverters and a power meter", () => Measurements.Control(4)),
    ["schedule"] = ("a schedule of 96 periods, from arrival to answer", () => Measurements.Schedule()),
};

switch (args)
{
    case []:
        Console.WriteLine("IL instructions, and the time that they would take at an estimated 4.5 µs each:");
        foreach (var (meaning, measure) in figures.Values)
        {
            var count = measure().Instructions;
            Console.WriteLine($"{count,10:N0} {count * CountedBoard.NanosecondsPerInstruction / 1e9,6:F2} s  {meaning}");
        }

        return 0;
    case ["--json"]:
        var counts = figures.ToDictionary(figure => figure.Key, figure => figure.Value.Measure().Instructions);
        Console.WriteLine(JsonSerializer.Serialize(counts));
        return 0;
    case ["--profile", var name] when figures.TryGetValue(name, out var figure):
        var measurement = figure.Measure();
        Console.WriteLine($"{measurement.Instructions:N0} IL instructions for {figure.Meaning}");
        PrintProfile(measurement, "type", method => method[..method.IndexOf('.', StringComparison.Ordinal)], ProfileRows / 2);
        PrintProfile(measurement, "method", method => method, ProfileRows);
        return 0;
    default:
        Console.Error.WriteLine($"Usage: scripts/benchmark-board [--json | --profile {string.Join('|', figures.Keys)}]");
        return 2;
}

static void PrintProfile(Measurement measurement, string heading, Func<string, string> groupOf, int mostRows)
{
    var (tally, divisor) = measurement;
    var rows = InstrumentedAssembly.Instance.Methods.Index().GroupBy(method => groupOf(method.Item), method => method.Index)
        .Select(group => (group.Key, Own: group.Sum(place => tally.Instructions[place]), Calls: group.Sum(place => tally.Calls[place])))
        .OrderByDescending(row => row.Own).Take(mostRows);
    Console.WriteLine($"\n     own   share    calls  {heading}");
    foreach (var (name, own, calls) in rows)
    {
        Console.WriteLine($"{own / divisor,8:N0} {100.0 * own / tally.Total,5:F1} % {(double)calls / divisor,8:F1}  {name}");
    }
}
