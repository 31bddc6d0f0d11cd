using FcrController.Core;

namespace FcrController.Site.Messages;

/// <summary>The id in a command's envelope. A refusal is of little use to the sender without it.</summary>
internal static class CommandId
{
    private const int Longest = 64;

    /// <summary>Only the body is long, so the id stands near one end of the message.</summary>
    private const int SearchedBytes = 512;

    /// <summary>Null, and the reader fails, if the value is no id.</summary>
    public static string? Read(JsonReader json)
    {
        var id = json.ReadText();
        if (id.Length is 0 or > Longest || !json.TextWasPlain)
        {
            json.Fail("id must be 1 to 64 printable ASCII characters.");
        }

        return json.Error == null ? id : null;
    }

    /// <summary>The id of a message that is wrong, or too long to read; null if it has none. The work is bounded.</summary>
    public static string? FindIn(byte[] bytes, int length) => FindAtStart(bytes, length) ?? FindAtEnd(bytes, length);

    private static string? FindAtStart(byte[] bytes, int length)
    {
        var json = new JsonReader(bytes, Whole.Min(length, SearchedBytes));
        json.Open('{', "an object");
        return ReadAmongMembers(json);
    }

    /// <summary>A key "id" belongs to the envelope, and not to the body, if the next closing brace ends the message.</summary>
    private static string? FindAtEnd(byte[] bytes, int length)
    {
        var tail = new byte[Whole.Min(length, SearchedBytes)];
        System.Array.Copy(bytes, length - tail.Length, tail, 0, tail.Length);
        for (var at = tail.Length - 4; at >= 0; at--)
        {
            if (tail[at] == '"' && tail[at + 1] == 'i' && tail[at + 2] == 'd' && tail[at + 3] == '"')
            {
                var json = new JsonReader(tail, tail.Length);
                json.MoveTo(at);
                var id = ReadAmongMembers(json);
                json.RequireEnd();
                if (json.Error == null)
                {
                    return id;
                }
            }
        }

        return null;
    }

    private static string? ReadAmongMembers(JsonReader json)
    {
        string? id = null;
        while (json.NextMember())
        {
            if (id == null && json.Name == "id")
            {
                id = Read(json);
            }
            else
            {
                json.SkipValue(1);
            }
        }

        return id;
    }
}
