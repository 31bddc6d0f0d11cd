using System.Globalization;
using System.Text.RegularExpressions;
using FcrController.CommandLine;
using FcrController.Site.Modbus;

namespace FcrController.Bench.Devices;

/// <summary>A device's registers in a text file: "[40000]: 0x5375" on each line, as mbpoll prints them, and comments after #.</summary>
internal static partial class RegisterDump
{
    /// <summary>Room for every register there is, with a comment on each.</summary>
    private const int LargestBytes = 16 << 20;

    /// <summary>Each value by its zero-based address.</summary>
    public static Dictionary<int, int> Read(string path)
    {
        var registers = new Dictionary<int, int>();
        foreach (var (index, line) in Lines(path).Index())
        {
            var text = line.Split('#')[0].Trim();
            if (text.Length == 0)
            {
                continue;
            }

            var match = Line().Match(text);
            var address = match.Success ? int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture) : Pdu.AddressSpace;
            if (address >= Pdu.AddressSpace)
            {
                throw new BadInputException($"{path}:{index + 1}: expected an address up to 65535 and its value, such as [40000]: 0x5375.");
            }

            var value = Convert.ToInt32(match.Groups[2].Value, 16);
            if (!registers.TryAdd(address, value) && registers[address] != value)
            {
                throw new BadInputException($"{path}:{index + 1}: register {address} was given before, with another value.");
            }
        }

        return registers.Count > 0 ? registers : throw new BadInputException($"{path}: it holds no register.");
    }

    private static string[] Lines(string path)
    {
        try
        {
            using var reader = new StreamReader(path);
            var text = new char[LargestBytes + 1];
            var length = reader.ReadBlock(text);
            return length <= LargestBytes
                ? new string(text, 0, length).ReplaceLineEndings("\n").Split('\n')
                : throw new BadInputException($"{path}: a register dump has at most 16 MB.");
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"{path}: {problem.Message}");
        }
    }

    [GeneratedRegex(@"^\[([0-9]{1,5})\]:\s*0[xX]([0-9A-Fa-f]{1,4})$")]
    private static partial Regex Line();
}
