namespace FcrController.CommandLine;

/// <summary>Something the user gave is wrong. The message is all they see, and the command exits with 2.</summary>
internal sealed class BadInputException(string message) : Exception(message)
{
    public static BadInputException At(string file, long line, string cause) => new($"{file}, line {line}: {cause}");

    public static BadInputException In(string file, string cause) => new($"{file}: {cause}");
}
