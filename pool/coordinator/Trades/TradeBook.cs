using FcrController.Core;
using FcrController.Pool.Sites;
using FcrController.Site.Commands;

namespace FcrController.Pool.Trades;

/// <summary>[trades]: the market closes this long before a quarter-hour, and the alarm comes this long before that.</summary>
internal sealed record TradeSettings(int GateMs, int WarningMs);

/// <summary>The blocks of one quarter-hour. Powers are positive to buy.</summary>
/// <param name="Blocks">By the name of the site.</param>
/// <param name="TradedW">What the operator has marked as traded.</param>
internal sealed record Trade(long StartUtcMs, Dictionary<string, BlockOrder> Blocks, long TradedW)
{
    public const int LotW = 100_000;

    public long EndUtcMs() => StartUtcMs + Contract.QuarterHourMs;

    public long NetW() => Blocks.Values.Sum(block => (long)block.PowerW);

    /// <summary>The whole lots in the net power. The remainder has the same sign, and is left to imbalance.</summary>
    public long LotsW() => NetW() / LotW * LotW;

    public long OpenW() => LotsW() - TradedW;
}

/// <summary>Nets the blocks that the sites order into one trade for each quarter-hour.</summary>
internal sealed class TradeBook(TradeSettings settings, IEnumerable<Trade> saved)
{
    /// <summary>A quarter-hour stays on the list for this long after its end. The journal keeps what was traded.</summary>
    private const int KeptMs = 3_600_000;

    private readonly SortedDictionary<long, Trade> trades = new(saved.ToDictionary(trade => trade.StartUtcMs));

    public IEnumerable<Trade> All => trades.Values;

    /// <summary>Counts changes, so that the list is saved and published only when there is one.</summary>
    public int Revision { get; private set; }

    public long GateUtcMs(Trade trade) => trade.StartUtcMs - settings.GateMs;

    /// <summary>It has lots left to trade, and its gate is near or has closed.</summary>
    public bool IsDue(Trade trade, long nowUtcMs) =>
        nowUtcMs >= GateUtcMs(trade) - settings.WarningMs && nowUtcMs < trade.EndUtcMs() && trade.OpenW() != 0;

    /// <summary>Null if the block was taken. A site has one block for each quarter-hour, and its newest order counts.</summary>
    public Defect? Take(string site, BlockOrder block, long nowUtcMs)
    {
        if (IsForgotten(block.StartUtcMs, nowUtcMs))
        {
            return Defect.Expired;
        }

        trades.TryAdd(block.StartUtcMs, new Trade(block.StartUtcMs, [], 0));
        var blocks = trades[block.StartUtcMs].Blocks;
        if (blocks.TryGetValue(site, out var known) && (known.PowerW == block.PowerW || known.OrderedUtcMs > block.OrderedUtcMs))
        {
            return Defect.Repeated;
        }

        blocks[site] = block;
        Revision++;
        return null;
    }

    /// <param name="tradedW">All that has been traded for the quarter-hour; null for its lots as they are now.</param>
    public (CommandResult Result, Trade? Marked) Mark(long startUtcMs, long? tradedW)
    {
        if (!trades.TryGetValue(startUtcMs, out var trade))
        {
            return (CommandResult.Conflict("No site has ordered a block for the quarter-hour that starts then."), null);
        }

        if (tradedW % Trade.LotW is not (null or 0))
        {
            return (CommandResult.Invalid("mw must be a whole number of lots of 0.1 MW."), null);
        }

        trades[startUtcMs] = trade = trade with { TradedW = tradedW ?? trade.LotsW() };
        Revision++;
        var message = trade.OpenW() == 0 ? "Marked as traded." : $"Marked. Still to trade: {Words.Trade(trade.OpenW())}.";
        return (CommandResult.Accepted(message), trade);
    }

    public void ForgetPast(long nowUtcMs)
    {
        while (trades.Count > 0 && IsForgotten(trades.Keys.First(), nowUtcMs))
        {
            trades.Remove(trades.Keys.First());
            Revision++;
        }
    }

    private static bool IsForgotten(long startUtcMs, long nowUtcMs) => startUtcMs + Contract.QuarterHourMs + KeptMs <= nowUtcMs;
}
