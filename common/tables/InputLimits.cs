namespace FcrController.Tables;

/// <summary>Limits far above any real file, so that a wrong one is refused quickly. The manual states them.</summary>
internal static class InputLimits
{
    public const int LineBytes = 64 * 1024;
    public const int Columns = 1000;
    public const int TitleRows = 100;
    public const int FooterRows = 100;
    public const int Files = 100_000;

    /// <summary>Measured frequency packs about 10 to 1, and a constant one with many idle columns about 100 to 1.</summary>
    public const int ExpansionRatio = 500;

    /// <summary>Below this size any ratio is harmless.</summary>
    public const long ExpansionAllowanceBytes = 16 << 20;

    /// <summary>A workbook's parts together, unpacked: its shared texts are held in memory.</summary>
    public const long WorkbookBytes = 1L << 30;

    /// <summary>A sheet's rows, down to the last that holds a value, times its columns.</summary>
    public const long SheetCells = 200_000_000;

    /// <summary>For a table that is held in memory; a recording has no such limit.</summary>
    public const int RowsInMemory = 40_000_000;
}
