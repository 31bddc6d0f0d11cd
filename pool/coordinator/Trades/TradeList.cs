using System.Text;
using FcrController.Site.Messages;

namespace FcrController.Pool.Trades;

/// <summary>The trades as JSON and as CSV.</summary>
internal static class TradeList
{
    public static JsonWriter Write(JsonWriter json, string? name, TradeBook book, long nowUtcMs)
    {
        json.OpenList(name);
        foreach (var trade in book.All)
        {
            WriteMembers(json.Open(), trade).Time("gate", book.GateUtcMs(trade)).Flag("due", book.IsDue(trade, nowUtcMs)).Close();
        }

        return json.CloseList();
    }

    public static JsonWriter WriteMembers(JsonWriter json, Trade trade) => json
        .Time("start", trade.StartUtcMs)
        .Time("end", trade.EndUtcMs())
        .Text("side", SideOf(trade))
        .Number("mw", trade.LotsW(), Scaled.Millionths)
        .Number("remainder_mw", trade.NetW() - trade.LotsW(), Scaled.Millionths)
        .Number("net_mw", trade.NetW(), Scaled.Millionths)
        .Number("traded_mw", trade.TradedW, Scaled.Millionths)
        .Number("open_mw", trade.OpenW(), Scaled.Millionths)
        .Number("sites", trade.Blocks.Count);

    public static string Csv(TradeBook book)
    {
        var csv = new StringBuilder("start,end,side,mw,remainder_mw,net_mw,traded_mw,open_mw,sites,gate\n");
        foreach (var trade in book.All)
        {
            long[] powersW = [trade.LotsW(), trade.NetW() - trade.LotsW(), trade.NetW(), trade.TradedW, trade.OpenW()];
            csv.AppendJoin(',', [
                Words.Utc(trade.StartUtcMs), Words.Utc(trade.EndUtcMs()), SideOf(trade), .. powersW.Select(Words.Mw),
                $"{trade.Blocks.Count}", Words.Utc(book.GateUtcMs(trade)),
            ]).Append('\n');
        }

        return csv.ToString();
    }

    private static string? SideOf(Trade trade) => trade.LotsW() switch
    {
        > 0 => "buy",
        < 0 => "sell",
        _ => null,
    };
}
