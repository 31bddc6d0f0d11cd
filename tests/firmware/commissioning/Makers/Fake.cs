using FcrController.Site.Modbus;

namespace FcrController.Commissioning.Tests.Makers;

/// <summary>
/// A device written from its maker's map. It knows nothing of our profiles or our codec, and refuses every register that it lacks.
/// </summary>
internal abstract class Fake(int ownUnit = 1) : IRegisterBank
{
    private readonly Dictionary<(int Function, int Address), Func<int>> readings = [];
    private readonly Dictionary<int, int> settings = [];
    private readonly HashSet<int> writeOnly = [];
    private readonly HashSet<int> flash = [];

    public long NowMs { get; set; }

    public int FlashWrites { get; private set; }

    /// <summary>Called after each write request.</summary>
    public Action? Changed { get; set; }

    public int Read(int unit, int function, int address, int count, int[] values)
    {
        for (var i = 0; i < count; i++)
        {
            if (unit != UnitOf(address + i) || writeOnly.Contains(address + i)
                || !readings.TryGetValue((function, address + i), out var read))
            {
                return Outcome.IllegalAddress;
            }

            values[i] = read() & 0xFFFF;
        }

        Requested();
        return Outcome.Done;
    }

    public int Write(int unit, int function, int address, int count, int[] values)
    {
        var addresses = Enumerable.Range(address, count).ToList();
        if (!addresses.TrueForAll(at => settings.ContainsKey(at) && unit == UnitOf(at)))
        {
            return Outcome.IllegalAddress;
        }

        addresses.ForEach(at => settings[at] = values[at - address]);
        addresses.ForEach(Written);
        FlashWrites += addresses.Count(flash.Contains);
        Requested();
        Changed?.Invoke();
        return Outcome.Done;
    }

    protected int this[int address]
    {
        get => settings[address];
        set => settings[address] = value;
    }

    protected static int Bits(double number) => BitConverter.SingleToInt32Bits((float)number);

    protected virtual int UnitOf(int address) => ownUnit;

    protected virtual void Requested()
    {
    }

    protected virtual void Written(int address)
    {
    }

    protected int Long(int address) => (this[address] << 16) | this[address + 1];

    protected void Word(int address, Func<double> read, int function = 3) => readings[(function, address)] = () => (int)Math.Round(read());

    protected void Words(int address, Func<double> read, int function = 3, bool lowFirst = false)
    {
        Word(lowFirst ? address + 1 : address, () => (int)Math.Round(read()) >> 16, function);
        Word(lowFirst ? address : address + 1, read, function);
    }

    protected void Setting(int address, int initial = 0, int count = 1, bool inFlash = false, bool readable = true)
    {
        foreach (var at in Enumerable.Range(address, count))
        {
            settings[at] = initial;
            Word(at, () => settings[at]);
            flash.UnionWith(inFlash ? [at] : []);
            writeOnly.UnionWith(readable ? [] : [at]);
        }
    }

    /// <summary>Lays out a SunSpec chain at 40000 with empty models, and returns where each starts.</summary>
    protected Dictionary<int, int> Chain(params (int Id, int Length)[] models)
    {
        Dictionary<int, int> starts = [];
        List<int> registers = [0x5375, 0x6E53];
        foreach (var (id, length) in models)
        {
            starts[id] = 40_000 + registers.Count;
            registers.AddRange([id, length, .. Enumerable.Repeat(id == 1 ? 0 : 0xFFFF, length)]);
        }

        foreach (var (offset, value) in registers.Append(0xFFFF).Append(0).Index())
        {
            Word(40_000 + offset, () => value);
        }

        return starts;
    }
}

/// <summary>An inverter of 10 kW or more on a half-full battery. Its power is there at once.</summary>
internal abstract class FakeInverter(int ownUnit = 1) : Fake(ownUnit)
{
    private long fedUntilMs;

    public bool Tripped { get; set; }

    /// <summary>Into the grid.</summary>
    public double DischargeW => Tripped || !UnderRemoteControl || (HasWatchdog && NowMs > fedUntilMs) ? 0 : CommandedDischargeW;

    public abstract bool UnderRemoteControl { get; }

    public virtual bool HasWatchdog => false;

    protected abstract double CommandedDischargeW { get; }

    protected void Feed(int seconds) => fedUntilMs = seconds == 0 ? long.MaxValue : NowMs + (1_000 * seconds);
}
