using System.Diagnostics.CodeAnalysis;
using System.IO.Compression;
using System.Text;
using FcrController.CommandLine;

namespace FcrController.Tables.Files;

/// <summary>A file unpacked and decoded as far as lines of text, in UTF-8 or Windows-1252. The content decides, never the name.</summary>
internal sealed class FileText : IDisposable
{
    private const string WorkbookSwitch = "FcrController.Tables.ReadsWorkbooks";

    private readonly Stack<IDisposable> opened = [];
    private readonly PeekedStream stored;

    // Without this, a gzip file that is cut short simply ends early.
    static FileText() => AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

    public FileText(InputFile file, TableOptions options)
    {
        try
        {
            var stream = Own(InputFile.OpenShared(file.Path));
            var content = stored = file.Member is null ? new PeekedStream(stream, file.Name) : OpenMember(stream, file);
            if (content.Head is [0x1F, 0x8B, ..])
            {
                content = new PeekedStream(Own(new GZipStream(stored, CompressionMode.Decompress)), file.Name, () => stored.BytesRead);
            }

            if (InputFile.IsZip(content.Head) || content.Head is [0xD0, 0xCF, 0x11, 0xE0, ..])
            {
                if (!ReadsWorkbooks)
                {
                    throw BadInputException.In(file.Name, "this program reads no workbooks. Save the table as CSV.");
                }

                var seekable = content == stored && file.Member is null && stream.CanSeek ? stream : InMemory(content, file.Name);
                Stream = Workbook = Own(new WorkbookText(seekable, file.Name));
            }
            else
            {
                Stream = Decode(content, file.Name, options.Encoding);
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>A program that must stay small turns this off, and is then compiled without the workbook library.</summary>
    [FeatureSwitchDefinition(WorkbookSwitch)]
    public static bool ReadsWorkbooks => !AppContext.TryGetSwitch(WorkbookSwitch, out var isOn) || isOn;

    public Stream Stream { get; }

    public WorkbookText? Workbook { get; }

    /// <summary>How much of <see cref="InputFile.Bytes"/> has been read.</summary>
    public long BytesRead => stored.BytesRead;

    public void Dispose()
    {
        while (opened.TryPop(out var part))
        {
            part.Dispose();
        }
    }

    private static MemoryStream InMemory(Stream content, string name)
    {
        const int limitMb = 200;
        var copy = new MemoryStream();
        var block = new byte[1 << 16];
        for (int read; (read = content.Read(block)) > 0;)
        {
            copy.Write(block, 0, read);
            if (copy.Length > limitMb << 20)
            {
                throw BadInputException.In(name, $"a workbook in a pipe or an archive may have {limitMb} MB at most. Unpack it first.");
            }
        }

        return copy;
    }

    private static (Encoding? Encoding, int MarkBytes) Detect(ReadOnlySpan<byte> head) => head switch
    {
        [0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, 3),
        [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
        [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(bigEndian: true, byteOrderMark: false), 4),
        [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
        [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
        [not 0, 0, not 0, 0, ..] => (Encoding.Unicode, 0),
        [0, not 0, 0, not 0, ..] => (Encoding.BigEndianUnicode, 0),
        _ => (null, 0),
    };

    private Stream Decode(PeekedStream content, string name, Encoding? chosen)
    {
        if (content.Head is [0xFD, 0x37, 0x7A, 0x58, ..] or [0x37, 0x7A, 0xBC, 0xAF, ..] or [0x28, 0xB5, 0x2F, 0xFD, ..] or [0x1F, 0x8B, ..]
            or [0x42, 0x5A, 0x68, _, 0x31, 0x41, ..] or [0x52, 0x61, 0x72, 0x21, ..]
            || (content.Head.Length > 262 && content.Head[257..].StartsWith("ustar"u8)))
        {
            throw BadInputException.In(name, "only gzip and zip are unpacked, one layer of each. Unpack this archive first.");
        }

        var (detected, markBytes) = Detect(content.Head);
        content.ReadExactly(stackalloc byte[markBytes]);
        var encoding = markBytes > 0 ? detected : chosen ?? detected;
        return encoding is null or UTF8Encoding ? content : Own(Encoding.CreateTranscodingStream(content, encoding, Encoding.UTF8));
    }

    private PeekedStream OpenMember(Stream stream, InputFile file)
    {
        var entry = Own(InputFile.OpenZip(Own(new BufferedStream(stream)), file.Path)).GetEntry(file.Member!);
        if (entry is null || entry.IsEncrypted)
        {
            throw BadInputException.In(file.Name, "it is locked with a password, or gone. Unpack the archive first.");
        }

        PeekedStream.CheckExpansion(file.Name, entry.Length, entry.CompressedLength);
        try
        {
            return new PeekedStream(Own(entry.Open()), file.Name, () => entry.CompressedLength);
        }
        catch (InvalidDataException)
        {
            throw BadInputException.In(file.Name, "it is damaged, or packed by a method other than deflate. Unpack the archive first.");
        }
    }

    private T Own<T>(T part)
        where T : IDisposable
    {
        opened.Push(part);
        return part;
    }
}
