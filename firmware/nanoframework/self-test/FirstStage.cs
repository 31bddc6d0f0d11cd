namespace FcrController.SelfTest;

/// <summary>A minute and a half in the life of a whole board, which shows whether its processor keeps up.</summary>
internal sealed class FirstStage(Workload board, LineWriter print)
{
    private const int TimedSeconds = 30;

    private readonly Checklist list = new(board.Plant, print);

    /// <summary>True if every check held.</summary>
    public bool Run()
    {
        board.Hold(-100, seconds: 5);
        board.SendDaySchedule("day", 1_000_000);
        board.Hold(-100, seconds: 10);
        list.Check("a schedule comes over MQTT", LastAnswerHas("accepted"));
        list.Check("49.900 Hz injects 500 kW", board.Plant.InjectedW == 500_000);
        list.Check("the record shows it", board.Around.LatestRecord.Contains("\"frequency_hz\":49.9,"));
        PrintLoad();

        board.SendService("stop", inService: false);
        board.Hold(-100, seconds: 2);
        list.Check("a command takes it out of service", board.Plant.InjectedW == 0 && LastAnswerHas("\"stop\",\"status\":\"accepted\""));
        board.Rig.CutPower();
        board.Hold(-100, seconds: 10);
        board.SendService("stop", inService: false);
        board.Hold(-100, seconds: 1);
        list.Check("a power cut forgets neither that nor the id", board.Plant.InjectedW == 0 && LastAnswerHas("not run again"));
        board.SendService("go", inService: true);
        board.Hold(-100, seconds: 10);
        list.Check("nor the schedule", board.Plant.InjectedW == 500_000);
        return list.Conclude("Stage 1");
    }

    private void PrintLoad()
    {
        board.Swing(2);
        var beforeNs = board.Rig.Work.TotalNs;
        board.Swing(TimedSeconds);
        var workUs = (board.Rig.Work.TotalNs - beforeNs) / 1_000 / TimedSeconds;
        print("Load: " + (workUs / 10_000).ToString() + " % (" + workUs.ToString() + " us of work per second of control)");
    }

    private bool LastAnswerHas(string text)
    {
        var answers = board.Around.Acknowledgements.Split('\n');
        return answers.Length > 1 && answers[answers.Length - 2].Contains(text);
    }
}
