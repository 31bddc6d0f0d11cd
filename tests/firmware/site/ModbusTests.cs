using FcrController.Site.Modbus;
using FcrController.Site.Registers;
using FcrController.Site.Settings;

namespace FcrController.Site.Tests;

public class ModbusTests
{
    [Fact]
    public void The_CRC_of_the_check_string() => Assert.Equal(0x4B37, Core.SavedState.Crc16.Of("123456789"u8.ToArray(), 9));

    [Theory]
    [InlineData(true, 3, 0, 10, "01030000000AC5CD")]
    [InlineData(true, 4, 70, 2, "010400460002901E")]
    [InlineData(true, 3, 19_050, 2, "01034A6A0002F20F")]
    [InlineData(false, 3, 40_000, 2, "000100000006" + "01039C400002")]
    [InlineData(false, 6, 135, 1, "000100000006" + "01060087FF88")]
    [InlineData(false, 16, 135, 2, "00010000000B" + "01100087000204FF880000")]
    public void Requests_are_framed_as_the_standard_has_them(bool rtu, int function, int address, int count, string frame) =>
        Assert.Equal(frame, new Client(rtu) { Function = function, Address = address, Count = count }.Turn(0).Link.FrameHex);

    [Fact]
    public void A_late_reply_is_not_taken_for_the_next_also_from_65535_to_0()
    {
        var client = new Client(rtu: false).Turn(0);
        for (var id = 1; id < 65_535; id++)
        {
            client.Link.Arrive($"{id:X4}000000050103020001");
            client.Turn(0);
        }

        Assert.StartsWith("FFFF", client.Link.FrameHex);
        Assert.Equal(Outcome.NoAnswer, client.Turn(1_000).LastOutcome);
        Assert.StartsWith("0000", client.Link.FrameHex);

        client.Link.Arrive("FFFF00000005010302DEAD");
        Assert.Equal(Outcome.NoAnswer, client.Turn(1_001).LastOutcome);
        client.Link.Arrive("0000000000050103020007");
        Assert.Equal((Outcome.Done, 7, 1), (client.Turn(1_002).LastOutcome, client.LastValue, client.Link.Opened));
    }

    [Fact]
    public void On_a_serial_line_a_late_reply_falls_into_a_rest()
    {
        var client = new Client(rtu: true).Turn(0).Turn(1_000);
        client.Link.Arrive("0103020001" + "7984");
        Assert.Equal((Outcome.NoAnswer, 1), (client.Turn(1_999).LastOutcome, client.Link.Frames));
        client.Turn(2_000).Link.Arrive("0103020001" + "7984");
        Assert.Equal((Outcome.Done, 1), (client.Turn(2_010).LastOutcome, client.LastValue));
    }

    [Theory]
    [InlineData("", 2_000)]
    [InlineData("000100", 1_000)]
    [InlineData("48545450 2F312E31", 500)]
    public void Silence_half_a_header_or_another_protocol_reopens_the_link(string reply, int reopenedAtMs)
    {
        var client = new Client(rtu: false).Turn(0);
        client.Link.Arrive(reply.Replace(" ", ""));
        var nowMs = 0;
        while (client.Link.Opened == 1)
        {
            client.Turn(nowMs += 100);
        }

        Assert.Equal(reopenedAtMs, nowMs);
    }

    [Theory]
    [InlineData("000100000003" + "018302", Outcome.IllegalAddress)]
    [InlineData("000100000005" + "0203020007", Outcome.NoAnswer)]
    [InlineData("000100000005" + "0104020007", Outcome.NoAnswer)]
    [InlineData("000100000007" + "01030400070008", Outcome.NoAnswer)]
    public void A_reply_from_another_unit_or_to_another_question_is_none(string reply, int outcome)
    {
        var client = new Client(rtu: false).Turn(0);
        client.Link.Arrive(reply);
        Assert.Equal(outcome, client.Turn(1_000).LastOutcome);
    }

    [Theory]
    [InlineData("03 0005 0002", "03 04 0005 0006")]
    [InlineData("06 0005 1234", "06 0005 1234")]
    [InlineData("10 0005 0001 02 1234", "10 0005 0001")]
    [InlineData("01 0000 0001", "81 01")]
    [InlineData("03 FFFF 007E", "83 03")]
    [InlineData("03 FFFF 0002", "83 02")]
    [InlineData("10 0005 0002 02 1234", "90 03")]
    public void The_server_checks_function_then_count_then_address(string request, string reply)
    {
        var server = new ModbusServer(new TcpFraming(), new CountingBank());
        var pdu = Convert.FromHexString(request.Replace(" ", ""));
        byte[] frame = [0xAB, 0xCD, 0, 0, 0, (byte)(pdu.Length + 1), 9, .. pdu];
        frame.CopyTo(server.Framing.Incoming, 0);
        Assert.Equal(FrameState.Complete, server.Framing.Advance(frame.Length));
        var expected = reply.Replace(" ", "");
        Assert.Equal(
            $"ABCD0000{(expected.Length / 2) + 1:X4}09{expected}", Convert.ToHexString(server.Framing.Outgoing, 0, server.Answer()));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_client_takes_a_million_mutated_replies_without_crash_or_growth(bool rtu)
    {
        var random = new Random(7);
        var client = new Client(rtu).Turn(0);
        var sound = Convert.FromHexString(rtu ? "01030200017984" : "0000000000050103020001");
        var bytes = new byte[300];
        var (accepted, allocated) = (0, 0L);
        for (var n = 1; n <= 1_000_000; n++)
        {
            allocated = n == 1_000 ? GC.GetAllocatedBytesForCurrentThread() : allocated;
            client.Link.Frame.AsSpan(0, rtu ? 0 : 2).CopyTo(sound);
            client.Link.Arrive(bytes.AsSpan(0, Mutator.Mutate(random, sound, bytes)));
            accepted += client.Turn(n * 2_000L).LastOutcome == Outcome.Done ? 1 : 0;
            client.Turn((n * 2_000L) + 1_000);
        }

        Assert.Equal(allocated, GC.GetAllocatedBytesForCurrentThread());
        Assert.InRange(accepted, 1_000, 900_000);
    }

    [Theory]
    [InlineData(false, "00010000000B01100005000204FF880000")]
    [InlineData(true, "01030000000AC5CD")]
    public void The_server_takes_a_million_mutated_requests_without_crash_or_growth(bool rtu, string soundHex)
    {
        var random = new Random(8);
        var server = new ModbusServer(rtu ? new RtuFraming(receivesRequests: true) : new TcpFraming(), new CountingBank());
        var (sound, bytes, framing) = (Convert.FromHexString(soundHex), new byte[300], server.Framing);
        var (answered, longest, allocated) = (0, 0, GC.GetAllocatedBytesForCurrentThread());
        for (var n = 0; n < 1_000_000; n++, framing.Clear())
        {
            for (int at = 0, length = Mutator.Mutate(random, sound, bytes), piece; at < length; at += piece)
            {
                piece = Math.Min(framing.Wanted, length - at);
                bytes.AsSpan(at, piece).CopyTo(framing.Incoming.AsSpan(framing.Count));
                if (framing.Advance(piece) == FrameState.Complete)
                {
                    (answered, longest) = (answered + 1, Math.Max(longest, server.Answer()));
                }
            }
        }

        Assert.Equal(allocated, GC.GetAllocatedBytesForCurrentThread());
        Assert.InRange(answered, 100_000, 900_000);
        Assert.InRange(longest, 8, 260);
    }

    /// <summary>Each register holds its address.</summary>
    private sealed class CountingBank : IRegisterBank
    {
        public int Read(int unit, int function, int address, int count, int[] values)
        {
            for (var i = 0; i < count; i++)
            {
                values[i] = address + i;
            }

            return Outcome.Done;
        }

        public int Write(int unit, int function, int address, int count, int[] values) => Outcome.Done;
    }

    /// <summary>Asks the same thing for ever, with a timeout of 1 s.</summary>
    private sealed class Client : IModbusDriver
    {
        private readonly ModbusChannel channel;

        public Client(bool rtu)
        {
            channel = new ModbusChannel(Link, new DeviceSettings(new LinkSettings("device"), new DeviceMap("", [])) { Rtu = rtu });
            channel.Attach(this, channel.Settings);
        }

        public ScriptedLink Link { get; } = new();

        public int Function { get; init; } = Pdu.ReadHolding;

        public int Address { get; init; }

        public int Count { get; init; } = 1;

        public int LastOutcome { get; private set; } = int.MinValue;

        public int LastValue { get; private set; }

        public long WakeMs => long.MaxValue;

        public Client Turn(long nowMs)
        {
            channel.Receive(nowMs);
            channel.Send(nowMs);
            return this;
        }

        public bool Prepare(Transaction transaction, long nowMs)
        {
            transaction.Set(1, Function, Address, Count);
            transaction.Values[0] = 0xFF88;
            return true;
        }

        public void Complete(Transaction transaction, int outcome, long nowMs) =>
            (LastOutcome, LastValue) = (outcome, outcome == Outcome.Done && Pdu.IsRead(Function) ? transaction.Register(0) : 0);

        public void LinkLost(string reason) => LastOutcome = Outcome.NoAnswer;
    }
}
