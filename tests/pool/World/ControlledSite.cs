using System.Text;
using FcrController.Core;
using FcrController.Core.EliaTests;
using FcrController.Site;
using FcrController.Site.Commands;
using FcrController.Site.Messages;

namespace FcrController.Pool.Tests.World;

/// <summary>The real controller and its real commands and messages, on an ideal battery.</summary>
internal sealed class ControlledSite : SimulatedSite, IControllerListener
{
    private readonly ControllerInputs inputs = new() { Ready = true, DeviationMhz = 0, MeasuredW = 0 };
    private readonly Controller controller;
    private readonly CommandDesk desk;

    public ControlledSite(string name, double ratingMw)
        : base(name, ratingMw)
    {
        var settings = new ControllerSettings
        {
            FcrW = (int)(ratingMw * 1e6),
            RatedW = (int)(ratingMw * 1.25e6),
            CapacityJ = (long)(ratingMw * 7.2e9),
            FollowsSchedule = true,
            Strategy = EnergyStrategy.Off,
        };
        controller = new Controller(settings, this);
        desk = new CommandDesk(settings, controller, new Instructions());
        inputs.StoredJ = settings.CapacityJ / 2;
        inputs.ChargeLimitW = inputs.DischargeLimitW = settings.RatedW;
    }

    public TestRequest? Test => controller.CurrentTest;

    public SiteRecord Latest { get; private set; }

    public int DeviationMhz { get; set; }

    /// <summary>How much of its setpoint the battery gives.</summary>
    public int DeliveredPercent { get; set; } = 100;

    public override void Tick(long utcMs)
    {
        inputs.DeviationMhz = DeviationMhz;
        inputs.MonotonicMs = inputs.UtcMs = utcMs;
        var decision = controller.Step(inputs);
        if (utcMs % 2_000 == 0)
        {
            var record = new SiteRecord { InService = true };
            record.Fill(utcMs, inputs, decision, socMeasured: true);
            Latest = record;
            Say("record", buffer => RecordMessage.WriteJson(buffer, ref record));
        }

        inputs.MeasuredW = (int)((long)decision.SetpointW * DeliveredPercent / 100);
    }

    public override void Receive(string command, long utcMs)
    {
        var message = CommandMessage.ReadEnvelope(Encoding.UTF8.GetBytes(command), command.Length, utcMs);
        Assert.Null(message.Error);
        var result = desk.Apply(message.Command!, utcMs, utcMs);
        Say("ack", buffer => EventMessage.WriteAcknowledgement(buffer, utcMs, message.Id, result));
    }

    public void TestEnded(TestRequest test, TestEnding ending) =>
        Say("test", buffer => EventMessage.WriteTestEnded(buffer, inputs.UtcMs, test, ending));

    public void BlockOrdered(long startUtcMs, int powerW) => Assert.Fail("Energy management is off.");

    public void BlockUndelivered(long startUtcMs, int powerW, long missingJ) => Assert.Fail("Energy management is off.");

    private void Say(string subtopic, Action<MessageBuffer> write)
    {
        var buffer = new MessageBuffer();
        write(buffer);
        Publish(subtopic, Encoding.UTF8.GetString(buffer.Bytes, 0, buffer.Length));
    }
}
