using FcrController.Tables;

namespace FcrController.Obligations.Files;

/// <summary>Opens a command's tables, and remembers how each was read so that the report can say so.</summary>
internal sealed class InputTables(TableOptions options)
{
    private const int MostRows = 200_000;

    private readonly List<string> statements = [];

    public TableOptions Options => options;

    public IReadOnlyList<string> Statements => statements;

    /// <summary>The reader, placed on each row in turn.</summary>
    public IEnumerable<TableReader> Rows(string path, params Column[] columns)
    {
        using var table = TableReader.Open(path, options, columns);
        for (var count = 1; table.Read(); count++)
        {
            yield return count <= MostRows ? table : throw table.Error($"there are more than {MostRows} rows, which is the limit.");
        }

        statements.Add($"{path}: {table.Statement}.");
    }
}
