using System.Globalization;
using FcrController.CommandLine;

namespace FcrController.Toml;

/// <summary>
/// One table of a TOML file. Each getter checks type and range, and its error names the line. No fallback means required.
/// </summary>
internal sealed class TomlTable(string file, string name, int line)
{
    private const int LongestText = 1_000;

    private readonly OrderedDictionary<string, (object Value, int Line)> items = [];

    /// <summary>False for a table that the file leaves out.</summary>
    public bool Present { get; private init; } = true;

    public bool Has(string key) => items.ContainsKey(key);

    public bool HasText(string key) => items.TryGetValue(key, out var item) && item.Value is string;

    /// <summary>Call first, so that a misspelt key is reported as that and not as a missing one.</summary>
    public TomlTable Allow(params string[] keys)
    {
        if (items.Keys.FirstOrDefault(key => !keys.Contains(key)) is { } unknown)
        {
            var place = name.Length == 0 ? "" : $" in [{name}]";
            throw Error(unknown, $"unknown key '{unknown}'{place}; the nearest known key is '{Spelling.Nearest(unknown, keys)}'.");
        }

        return this;
    }

    /// <summary>Refuses keys that are known but would silently do nothing here.</summary>
    public void Forbid(string reason, params string[] keys)
    {
        if (keys.FirstOrDefault(Has) is { } key)
        {
            throw Error(key, $"{key} has no meaning {reason}.");
        }
    }

    /// <summary>An error at a key's line or, if the key is absent, at the table's.</summary>
    public BadInputException Error(string key, string cause) =>
        BadInputException.At(file, items.TryGetValue(key, out var item) ? item.Line : line, cause);

    public TomlTable Table(string key) => !Has(key)
        ? new TomlTable(file, PathTo(key), line) { Present = false }
        : items[key].Value as TomlTable ?? throw Error(key, $"{key} must be one table, written [{PathTo(key)}].");

    public IReadOnlyList<TomlTable> Tables(string key, int most)
    {
        if (!Has(key))
        {
            return [];
        }

        if (items[key].Value is not List<object> list || !list.All(item => item is TomlTable))
        {
            throw Error(key, $"{key} is a list of tables, each written [[{PathTo(key)}]].");
        }

        return list.Count <= most
            ? [.. list.Cast<TomlTable>()]
            : throw ((TomlTable)list[most]).Error("", $"there can be at most {most} of [[{key}]].");
    }

    public double Number(string key, double lowest, double highest, double? fallback = null)
    {
        if (!Has(key))
        {
            return fallback ?? throw Missing(key);
        }

        if (items[key].Value is not double value)
        {
            var hasComma = items[key].Value is string text && double.TryParse(text.Replace(',', '.'), CultureInfo.InvariantCulture, out _)
                && text.Contains(',');
            throw Error(key,
                hasComma ? $"{key} has a decimal comma; write it with a point and no quotes." : $"{key} must be a number, without quotes.");
        }

        return value >= lowest && value <= highest
            ? value
            : throw Error(key, FormattableString.Invariant($"{key} is {value}, but must be from {lowest} to {highest}."));
    }

    public int Integer(string key, int lowest, int highest, int? fallback = null)
    {
        var value = Number(key, lowest, highest, fallback);
        return double.IsInteger(value) ? (int)value : throw Error(key, $"{key} must be a whole number.");
    }

    public int[]? Integers(string key, int lowest, int highest) =>
        !Has(key) ? null
        : items[key].Value is List<object> { Count: > 0 } list
            && list.All(item => item is double n && double.IsInteger(n) && n >= lowest && n <= highest)
            ? [.. list.Select(item => (int)(double)item)]
        : throw Error(key, $"{key} must be a list of whole numbers from {lowest} to {highest}.");

    public bool Flag(string key, bool fallback) =>
        !Has(key) ? fallback : items[key].Value as bool? ?? throw Error(key, $"{key} must be true or false, without quotes.");

    public string Text(string key, string? fallback = null) => OptionalText(key) ?? fallback ?? throw Missing(key);

    public string? OptionalText(string key) =>
        !Has(key) ? null
        : items[key].Value is not string text ? throw Error(key, $"{key} must be text in quotes.")
        : text.Length is 0 or > LongestText || text.Any(char.IsControl)
            ? throw Error(key, $"{key} must be 1 to {LongestText} characters on one line. Put a Windows path in single quotes.")
        : text;

    /// <summary>A relative path starts from the folder of this file, wherever the command is run.</summary>
    public string? OptionalPath(string key) =>
        OptionalText(key) is { } path ? Path.GetFullPath(path, Path.GetDirectoryName(Path.GetFullPath(file))!) : null;

    public T Choice<T>(string key, string? fallback, params (string Name, T Value)[] choices)
    {
        var text = Text(key, fallback);
        var index = Array.FindIndex(choices, choice => choice.Name == text);
        return index >= 0
            ? choices[index].Value
            : throw Error(
                key, $"{key} is \"{text}\", but must be one of {string.Join(", ", choices.Select(choice => $"\"{choice.Name}\""))}.");
    }

    internal void Set(string key, object value, int valueLine)
    {
        if (!items.TryAdd(key, (value, valueLine)))
        {
            throw BadInputException.At(file, valueLine, $"{key} is given twice.");
        }
    }

    internal TomlTable NewChild(string key, int childLine) => new(file, PathTo(key), childLine);

    /// <summary>The table of that name, made if need be; of a list of tables, the last.</summary>
    internal TomlTable Enter(string key, int childLine)
    {
        items.TryAdd(key, (NewChild(key, childLine), childLine));
        return (items[key].Value is List<object> { Count: > 0 } list ? list[^1] : items[key].Value) as TomlTable
            ?? throw BadInputException.At(file, childLine, $"{key} is given twice.");
    }

    internal TomlTable Append(string key, int childLine)
    {
        items.TryAdd(key, (new List<object>(), childLine));
        var child = NewChild(key, childLine);
        (items[key].Value as List<object> ?? throw BadInputException.At(file, childLine, $"{key} is given twice.")).Add(child);
        return child;
    }

    private string PathTo(string key) => name.Length == 0 ? key : $"{name}.{key}";

    private BadInputException Missing(string key) =>
        Error(key,
            name.Length == 0 ? $"{key} is missing." : Present ? $"[{name}] needs {key}." : $"the table [{name}], with {key}, is missing.");
}
