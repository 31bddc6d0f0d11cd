using System.Text;
using System.Text.RegularExpressions;
using FcrController.CommandLine;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace FcrController.Toml;

/// <summary>Reads TOML into tables that remember the line of each key.</summary>
internal static partial class TomlFile
{
    private const int UsualLargestBytes = 256 * 1024;

    public static TomlTable Load(string path, out bool encodingIsGuessed, int largestBytes = UsualLargestBytes)
    {
        if (!File.Exists(path))
        {
            throw BadInputException.In(path, Directory.Exists(path) ? "this is a folder, not a file." : "there is no such file.");
        }

        using var stream = File.OpenRead(path);
        var bytes = new byte[largestBytes + 1];
        var length = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        if (length > largestBytes)
        {
            throw BadInputException.In(path, $"the file is larger than the limit of {largestBytes / 1024} KB.");
        }

        var encoding = EncodingOf(bytes.AsSpan(0, length));
        encodingIsGuessed = encoding.IsSingleByte;
        return Parse(encoding.GetString(bytes, 0, length).TrimStart('\uFEFF'), path);
    }

    public static TomlTable Parse(string text, string file)
    {
        text = text.ReplaceLineEndings("\n");
        TomlLimits.Check(text, file);

        // The library's check for duplicates quotes the first definition in each of its errors, which can take gigabytes.
        var document = SyntaxParser.Parse(text, file, validate: false);
        if (document.Diagnostics.Where(d => d.Kind == DiagnosticMessageKind.Error).MinBy(d => d.Span.Start.Line) is { } error)
        {
            var lines = text.Split('\n');
            var line = Math.Clamp(error.Span.Start.Line, 0, lines.Length - 1);
            throw BadInputException.At(file, line + 1, Explain(lines[line], error.Message));
        }

        var root = new TomlTable(file, "", line: 1);
        Fill(root, document.KeyValues);
        HashSet<TomlTable> headed = [];
        foreach (var table in document.Tables)
        {
            var names = Names(table.Name!);
            var parent = names[..^1].Aggregate(root, (outer, name) => outer.Enter(name, LineOf(table)));
            var opened = table is TableArraySyntax ? parent.Append(names[^1], LineOf(table)) : parent.Enter(names[^1], LineOf(table));
            if (!headed.Add(opened))
            {
                throw BadInputException.At(file, LineOf(table), $"[{string.Join('.', names)}] is given twice.");
            }

            Fill(opened, table.Items);
        }

        return root;
    }

    /// <summary>UTF-8 as TOML demands; or what Windows editors save: UTF-16, with or without its mark, or a Western code page.</summary>
    private static Encoding EncodingOf(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xFF, 0xFE, ..] or [not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
    };

    private static string Explain(string line, string parserMessage) =>
        DecimalComma().Match(line) is { Success: true } number
            ? $"{number.Groups[1]},{number.Groups[2]} has a decimal comma; write {number.Groups[1]}.{number.Groups[2]} with a point."
        : line.AsSpan().ContainsAny("“”‘’") ? "it has typographic quotes; write plain ones: \"."
        : parserMessage.ReplaceLineEndings(" ");

    private static void Fill(TomlTable table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (var pair in pairs)
        {
            var names = Names(pair.Key!);
            var parent = names[..^1].Aggregate(table, (outer, name) => outer.Enter(name, LineOf(pair)));
            parent.Set(names[^1], ValueOf(pair.Value!, parent, names[^1]), LineOf(pair));
        }
    }

    private static object ValueOf(ValueSyntax value, TomlTable parent, string key)
    {
        switch (value)
        {
            case StringValueSyntax text:
                return text.Value ?? "";
            case IntegerValueSyntax whole:
                return (double)whole.Value;
            case FloatValueSyntax number:
                return number.Value;
            case BooleanValueSyntax truth:
                return truth.Value;
            case ArraySyntax list:
                return list.Items.Select(item => ValueOf(item.Value!, parent, key)).ToList();
            case InlineTableSyntax inline:
                var table = parent.NewChild(key, LineOf(inline));
                Fill(table, inline.Items.Select(item => item.KeyValue!));
                return table;
            default:
                return value;
        }
    }

    private static string[] Names(KeySyntax key) => [Name(key.Key!), .. key.DotKeys.Select(part => Name(part.Key!))];

    private static string Name(BareKeyOrStringValueSyntax key) =>
        (key is BareKeySyntax bare ? bare.Key?.Text : ((StringValueSyntax)key).Value) ?? "";

    private static int LineOf(SyntaxNode node) => node.Span.Start.Line + 1;

    [GeneratedRegex("""^[^#"']*=\s*([+-]?\d+),(\d+)""")]
    private static partial Regex DecimalComma();
}
