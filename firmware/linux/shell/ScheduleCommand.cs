using System.CommandLine;
using System.Text;
using FcrController.CommandLine;
using FcrController.Site.Messages;

namespace FcrController.Shell;

internal static class ScheduleCommand
{
    public static Command Create()
    {
        var site = Options.Site();
        var file = new Argument<string>("file") { Description = "A JSON list of start, end and mw, as fcrsim bids writes it." };
        var command = new Command("schedule", "Replace the running fcrd's schedule of volumes.") { file, site };
        command.SetAction((parsed, cancellation) =>
            new ApiClient(parsed, site).CommandAsync(HttpMethod.Put, "api/schedule", Read(parsed.GetRequiredValue(file)), cancellation));
        return command;
    }

    /// <summary>Read as text, since PowerShell saves UTF-16, and checked here, so that an error can name the file.</summary>
    private static byte[] Read(string path)
    {
        using var reader = new StreamReader(path.Length > 0 ? path : throw new BadInputException("The file's name is empty."));
        var text = new char[CommandMessage.MostBytes + 1];
        var body = Encoding.UTF8.GetBytes(text, 0, reader.ReadBlock(text));
        var error = CommandMessage.ReadBody(CommandMessage.Schedule, body, body.Length, 0).Error;
        return error is null ? body : throw BadInputException.In(path, error);
    }
}
