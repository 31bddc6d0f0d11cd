using FcrController.CommandLine;

namespace FcrController.Obligations.Files;

/// <summary>The line that a figure came from, for errors and for the report.</summary>
internal readonly record struct Origin(string File, long Line)
{
    public BadInputException Refuse(string cause) => BadInputException.At(File, Line, cause);

    public override string ToString() => $"{Path.GetFileName(File)}, line {Line}";
}
