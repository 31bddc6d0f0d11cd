using FcrController.Board.Storage;

namespace FcrController.Portable.Tests.Board;

/// <summary>A flash that can lose its power in the middle of a write.</summary>
internal sealed class MemoryFiles : IBoardFiles
{
    public Dictionary<string, byte[]> Files { get; } = [];

    /// <summary>While set, each write leaves only this many bytes and throws.</summary>
    public int? CutAfterBytes { get; set; }

    public int Writes { get; private set; }

    public System.Action? BeforeWrite { get; set; }

    public byte[]? Read(string name) => Files.GetValueOrDefault(name);

    public void Write(string name, byte[] bytes)
    {
        BeforeWrite?.Invoke();
        Writes++;
        Files[name] = [.. bytes.Take(CutAfterBytes ?? bytes.Length)];
        if (CutAfterBytes != null)
        {
            throw new IOException("no power");
        }
    }
}
