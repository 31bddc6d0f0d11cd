using FcrController.Core;
using FcrController.Core.EliaTests;
using FcrController.Site.Alarms;
using FcrController.Site.Commands;

namespace FcrController.SelfTest;

/// <summary>About an hour and a half in the life of the reference site. Each expected power is worked from the contract.</summary>
internal sealed class SecondStage(Rig rig, LineWriter print)
{
    private const int FullWeightPpm = 1_000_000;

    private readonly Observer observer = rig.Observer;
    private readonly Checklist list = new(rig.Plant, print);

    private delegate bool Condition();

    private int InjectedW => rig.Inverter.InjectedW;

    /// <summary>True if every check held.</summary>
    public bool Run()
    {
        Droop();
        CapacityTest();
        MeterFaults();
        InverterFaults();
        EnableInput();
        ReserveMode();
        return list.Conclude("Stage 2");
    }

    private void Droop()
    {
        Hold(-100, seconds: 10);
        Check("49.900 Hz injects 500 kW", InjectedW == 500_000);
        Hold(40, seconds: 1);
        Check("50.040 Hz takes 200 kW within a second", InjectedW == -200_000);
        Hold(9, seconds: 1);
        Check("the deadband gives 0", InjectedW == 0);
    }

    private void CapacityTest()
    {
        // The 20 s before the signal are the test's baseline.
        Hold(0, seconds: 30);
        var nowMs = rig.Plant.UtcMs;
        var test = new TestRequest { Kind = TestKind.Capacity, SignalUtcMs = nowMs, StartUtcMs = nowMs + 120_000, VolumeW = 1_000_000 };
        var answer = rig.Execute(new SiteCommand(CommandKind.StartTest) { Test = test });
        Check("a capacity test is accepted", answer.Status == CommandStatus.Accepted);
        Hold(30, seconds: 120 + 120);
        Check("the test injects 1 MW and its 2 % margin", InjectedW == 1_020_000);
        rig.Run(240);
        Check("then takes as much", InjectedW == -1_020_000);
        rig.Run(70);
        Check("and ends in droop", observer.TestsCompleted == 1 && InjectedW == -150_000);
    }

    private void MeterFaults()
    {
        Hold(-40, seconds: 5);
        rig.Meter.Link.Unplugged = true;
        Check("a silent meter gives 0 and an alarm", InjectedW == 200_000 && StopsWithin(4, AlarmKind.NoFrequency));
        rig.Meter.Link.Unplugged = false;
        Check("and recovers", Recovers());
        rig.Meter.Garbled = true;
        Check("garbled telegrams give 0 and an alarm", StopsWithin(4, AlarmKind.MeterFailed));
        rig.Meter.Garbled = false;
        Check("and recover", Recovers());
    }

    private void InverterFaults()
    {
        rig.Inverter.Tripped = true;
        Check("a tripped inverter is set to 0, with an alarm", StopsWithin(4, AlarmKind.InverterFault));
        rig.Inverter.Tripped = false;
        Check("and recovers", Recovers());
        rig.Inverter.Link.Unplugged = true;
        Check("a pulled cable lets the revert timer run out, with an alarm", StopsWithin(11, AlarmKind.InverterUnreachable));
        rig.Inverter.Link.Unplugged = false;
        Check("and recovers", Recovers());
    }

    private void EnableInput()
    {
        observer.Enabled = false;
        Check("an open enable input gives 0 and an alarm", StopsWithin(1, AlarmKind.EnableInputOpen));
        observer.Enabled = true;
        Check("and recovers", Recovers());
    }

    private void ReserveMode()
    {
        Hold(-200, seconds: 290);
        Check("49.800 Hz injects 1 MW, with no Alert State yet", InjectedW == 1_000_000 && !observer.Latest.Alert);
        rig.Run(20);
        Check("Alert State comes after 5 min", observer.Latest.Alert);
        Check("an empty battery starts the transition", Within(3_600, () => observer.Latest.WeightPpm > 0));
        rig.Run(150);
        Check("half-way the response has halved", Whole.Abs(observer.Latest.RequestedW - 500_000) <= 10_000);
        rig.Run(152);
        Check("in Reserve Mode a steady deviation asks nothing", observer.Latest is { WeightPpm: FullWeightPpm, RequestedW: 0 });
        rig.CutPower();
        rig.Run(10);
        Check("Reserve Mode survives a power cut", observer.Latest.Mode == OperatingMode.Reserve && observer.Latest.Alert);
        Hold(0, seconds: 4);
        Check("bought blocks recharge the battery", observer.BlocksBought > 0 && Within(3_600, () => observer.Latest.ChargeDischargeW > 0));
        Check("Normal Mode returns", Within(3_600, () => observer.Latest.Mode == OperatingMode.Normal));
    }

    private void Hold(int deviationMhz, int seconds)
    {
        rig.Meter.DeviationMhz = deviationMhz;
        rig.Run(seconds);
    }

    private bool StopsWithin(int seconds, AlarmKind alarm) =>
        Within(seconds, () => rig.Inverter.SetpointW == 0) && Within(30, () => observer.Has(alarm) && observer.AlarmShown);

    private bool Recovers() => Within(120, () => InjectedW == 200_000 && !observer.Has(AlarmKind.NoFrequency) && FaultsCleared());

    private bool FaultsCleared() => !observer.Has(AlarmKind.MeterFailed) && !observer.Has(AlarmKind.InverterFault)
        && !observer.Has(AlarmKind.InverterUnreachable) && !observer.Has(AlarmKind.EnableInputOpen);

    private bool Within(int seconds, Condition condition)
    {
        for (var waited = 0; waited < seconds && !condition(); waited++)
        {
            rig.Run(1);
        }

        return condition();
    }

    private void Check(string what, bool holds) => list.Check(what, holds);
}
