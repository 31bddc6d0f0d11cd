using FcrController.Core;
using FcrController.Site;
using FcrController.Site.Commands;

namespace FcrController.SelfTest;

/// <summary>The reference site's loop by itself, polled only when it has something to do.</summary>
internal sealed class Rig
{
    private const int AnswerMs = 5;

    private SiteLoop loop;

    public Rig()
    {
        Observer = new Observer(Plant.Digest);
        loop = Start();
    }

    public MemoryPlant Plant { get; } = new(inverters: 1, socPercent: 35);

    public Observer Observer { get; }

    public MemoryMeter Meter => Plant.Meter;

    public MemoryInverter Inverter => Plant.Inverters[0];

    /// <summary>Only the saved state is left of the loop before.</summary>
    public void CutPower() => loop = Start();

    public CommandResult Execute(SiteCommand command) => loop.Execute(command);

    public void Run(int seconds)
    {
        var endMs = Plant.MonotonicMs + (1_000L * seconds);
        while (Plant.MonotonicMs < endMs)
        {
            Plant.SendTelegram();
            var wakeMs = Whole.Min(loop.Poll(), Whole.Min(Plant.NextTelegramMs, endMs));
            if (Plant.Serve())
            {
                wakeMs = Whole.Min(wakeMs, Plant.MonotonicMs + AnswerMs);
            }

            Plant.Pass(Whole.Max(wakeMs - Plant.MonotonicMs, 1));
        }
    }

    private SiteLoop Start()
    {
        var site = Plant.Describe(followsSchedule: false, hasPowerMeter: false);
        site.IsFrugal = true;
        return new SiteLoop(site, Plant, Plant, Observer, Observer, Observer);
    }
}
