namespace FcrController.BoardBenchmark;

/// <summary>A count, and by how much to divide it to get the figure.</summary>
internal sealed record Measurement(Tally Tally, int Divisor)
{
    public long Instructions => Tally.Total / Divisor;
}

/// <summary>Work takes no simulated time here, so the board polls as often as it ever would.</summary>
internal static class Measurements
{
    /// <summary>As long as it takes to come to one routine save of the state.</summary>
    private const int CountedSeconds = 300;
    private const int ScheduleSeconds = 4;

    /// <summary>A second of control while the site delivers.</summary>
    public static Measurement Control(int inverters)
    {
        var board = Delivering(inverters);
        return new Measurement(board.Count(() => board.Workload.Swing(CountedSeconds)), CountedSeconds);
    }

    /// <summary>All that a day's schedule adds, from its arrival to its answer, when it replaces another.</summary>
    /// <param name="message">A schedule with the id "second", in place of the workload's own.</param>
    public static Measurement Schedule(byte[]? message = null)
    {
        CountedBoard commanded = Delivering(1), undisturbed = Delivering(1);
        var with = commanded.Count(() =>
        {
            commanded.Workload.Send(message ?? commanded.Workload.DaySchedule("second", 900_000));
            commanded.Workload.Swing(ScheduleSeconds);
        });
        Require(commanded.Workload.Around.Acknowledgements.Contains("\"second\",\"status\":\"accepted\""), "accept the schedule");
        return new Measurement(with.Less(undisturbed.Count(() => undisturbed.Workload.Swing(ScheduleSeconds))), 1);
    }

    public static CountedBoard Delivering(int inverters)
    {
        var board = new CountedBoard(inverters);
        board.Workload.Hold(-100, 5);
        board.Workload.SendDaySchedule("first", inverters * 1_000_000);
        board.Workload.Hold(-100, 15);

        // Each inverter's share is rounded to its 100 W.
        Require(Math.Abs(board.Workload.Plant.InjectedW - (inverters * 500_000)) <= inverters * 100, "deliver");
        board.Workload.Swing(10);
        return board;
    }

    /// <summary>A board that does not do its work would look cheap.</summary>
    private static void Require(bool holds, string what)
    {
        if (!holds)
        {
            throw new InvalidOperationException($"The board did not {what}.");
        }
    }
}
