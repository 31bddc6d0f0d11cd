using System.IO;
using FcrController.Board.Storage;

namespace FcrController.Esp32;

internal sealed class FlashFiles : IBoardFiles
{
    private const string Drive = "I:\\";

    public byte[]? Read(string name) => File.Exists(Drive + name) ? File.ReadAllBytes(Drive + name) : null;

    public void Write(string name, byte[] bytes) => File.WriteAllBytes(Drive + name, bytes);
}
