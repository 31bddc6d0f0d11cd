using System.CommandLine;
using FcrController.CommandLine;
using FcrController.Judge.Envelope;

namespace FcrController.Judge.Commands;

/// <summary>The derogations from the speed of the response that Elia may grant.</summary>
internal sealed class DerogationFlags
{
    private readonly Option<double?> start = Options.Number("--start-seconds", "A derogation: how late the response may start.", 2, 14);
    private readonly Option<bool> rise = new("--no-linear-rise") { Description = "A derogation: nothing is due before the half at 15 s." };

    public DerogationFlags() => start.HelpName = "S";

    public Option[] All => [start, rise];

    public ResponseEnvelope Read(ParseResult parsed) => ResponseEnvelope.With(parsed.GetValue(start), parsed.GetValue(rise));
}
