using FcrController.Site.Modbus;

namespace FcrController.Site.Registers;

/// <summary>Names and serial numbers in registers, two characters to each.</summary>
internal static class RegisterText
{
    /// <summary>Up to the first NUL, and reduced to printable ASCII.</summary>
    public static string Read(Transaction read, int first, int count)
    {
        var letters = new char[2 * count];
        var length = 0;
        for (; length < letters.Length; length++)
        {
            var code = (read.Register(first + (length / 2)) >> (length % 2 == 0 ? 8 : 0)) & 0xFF;
            if (code == 0)
            {
                break;
            }

            letters[length] = code is >= ' ' and <= '~' ? (char)code : '?';
        }

        return length == 0 ? "" : new string(letters, 0, length).Trim();
    }

    /// <summary>
    /// As text if it is text, and otherwise as the registers' numbers. Empty for a placeholder that many devices may share.
    /// </summary>
    public static string SerialNumber(Transaction read, int first, int count)
    {
        var text = Read(read, first, count);
        if (count > 2 && text.Length > 0 && text.IndexOf('?') < 0)
        {
            return IsPlaceholder(text) ? "" : text;
        }

        var numbers = "";
        var blank = true;
        for (var i = 0; i < count; i++)
        {
            var register = read.Register(first + i);
            numbers += (i == 0 ? "" : "-") + register.ToString();
            blank &= register is 0 or 0xFFFF or 0x2020;
        }

        return blank ? "" : numbers;
    }

    private static bool IsPlaceholder(string text) =>
        text.Trim('0', '-').Length == 0 || text.ToLower() is "n/a" or "na" or "none" or "unknown";
}
