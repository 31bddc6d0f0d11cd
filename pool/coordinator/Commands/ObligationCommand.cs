using System.CommandLine;
using System.Text;
using FcrController.CommandLine;
using FcrController.Obligations;
using FcrController.Site.Messages;
using FcrController.Tables;

namespace FcrController.Pool.Commands;

/// <summary>Gives the pool the obligation that follows from the tables which `fcrsim bids` reads.</summary>
internal static class ObligationCommand
{
    public static Command Create()
    {
        var awards = new Option<string>("--awards") { Description = "As fcrsim bids reads them.", HelpName = "CSV", Required = true };
        var transfers = new Option<string?>("--transfers") { Description = "Transfers of Obligation, likewise.", HelpName = "CSV" };
        var print = new Option<bool>("--print") { Description = "Print the obligation as JSON, and send nothing." };
        var command = new Command("obligation", "Replace the pool's whole obligation by these awards and transfers.")
        {
            awards, transfers, print,
        };
        var pool = new PoolOptions(command);
        var tables = new TableFlags(command, withFrequency: false, tables: ["awards", "transfers"]);
        command.SetAction(async (parsed, cancellation) =>
        {
            var obligation = ObligationSchedule.Read(parsed.GetRequiredValue(awards), parsed.GetValue(transfers), tables.Read(parsed));
            foreach (var warning in obligation.Warnings)
            {
                await parsed.InvocationConfiguration.Error.WriteLineAsync($"warning: {warning}");
            }

            var body = ToJson(obligation);
            await (parsed.GetValue(print)
                ? parsed.InvocationConfiguration.Output.WriteLineAsync(Encoding.UTF8.GetString(body))
                : pool.SendAsync(parsed, HttpMethod.Put, "api/obligation", body, cancellation));
        });
        return command.WithExample("fcrpool obligation --awards awards.csv --transfers transfers.csv --pool pool.toml");
    }

    private static byte[] ToJson(ObligationSchedule obligation)
    {
        var buffer = new MessageBuffer();
        var json = new JsonWriter(buffer).OpenList(null);
        foreach (var (start, end, mw) in obligation.Periods)
        {
            json.Open().Time("start", start.ToUnixTimeMilliseconds()).Time("end", end.ToUnixTimeMilliseconds())
                .Number("mw", (long)Math.Round(mw * 1_000_000), Scaled.Millionths).Close();
        }

        json.CloseList();
        return buffer.Bytes[..buffer.Length];
    }
}
