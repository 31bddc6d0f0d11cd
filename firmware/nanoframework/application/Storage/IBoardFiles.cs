namespace FcrController.Board.Storage;

/// <summary>The board's flash. Both members may wait and throw, and a power cut may leave a file half written.</summary>
internal interface IBoardFiles
{
    /// <summary>Null if there is no such file.</summary>
    byte[]? Read(string name);

    void Write(string name, byte[] bytes);
}
