using FcrController.CommandLine;
using FcrController.Obligations.Calendar;
using FcrController.Obligations.Files;
using FcrController.Tables;
using Period = FcrController.Obligations.Calendar.Period;

namespace FcrController.Obligations;

/// <summary>The obligation that a table of awards and one of transfers give, as periods of constant volume.</summary>
/// <param name="Periods">Oldest first. Awarded time that was wholly ceded is there with 0 MW.</param>
/// <param name="Warnings">Rejected transfers, and what was left out of the tables. Show them to the user.</param>
internal sealed record ObligationSchedule(
    IReadOnlyList<(DateTimeOffset Start, DateTimeOffset End, decimal Mw)> Periods, IReadOnlyList<string> Warnings)
{
    public const int MostDays = 400;

    public static ObligationSchedule Read(string awardsPath, string? transfersPath, TableOptions options)
    {
        var tables = InputTables.OfCommand(options);
        var awards = tables.Awards(awardsPath);
        var transfers = transfersPath is null ? [] : tables.Transfers(transfersPath);
        tables.RefuseUnusedFlags();
        List<Period> covered = [.. awards.Select(award => award.Cctu.Period), .. transfers.Select(transfer => transfer.Period)];
        if (covered.Count == 0)
        {
            throw BadInputException.In(awardsPath, "it holds no award.");
        }

        var days = Days.Covering(covered);
        if (days.Count > MostDays)
        {
            throw BadInputException.In(awardsPath, $"the awards and transfers run from {days}, which is more than {MostDays} days.");
        }

        var obligation = new Obligation(days.Period, awards, transfers, fcrMax: null);
        var volumes = days.Period.QuarterHours.Where(at => obligation.AwardedMw(at) != 0 || obligation.TransferredMw(at) != 0)
            .Select(at => (at, obligation.Mw(at)));
        return new ObligationSchedule(
            [.. Period.Runs(volumes).Select(run => (run.Period.First.Start, run.Period.End.Start, run.Value))],
            [.. obligation.RejectedTransfers.Select(rejection => rejection.ToString()), .. tables.Warnings, .. tables.IgnoredByFile]);
    }
}
