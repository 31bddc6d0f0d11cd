using FcrController.Judge.Measurements;

namespace FcrController.Judge.Activation;

/// <summary>FCR Requested at the mean f_reaction of some rows (Annex 13.B), positive to inject, in each of our readings.</summary>
internal readonly record struct MeanRequest(double Mhz, double Mw, double WithDeadbandMw, double WithHighestWeightMw)
{
    public static MeanRequest Of(ArraySegment<Row> rows, double volumeMw)
    {
        double sumMhz = 0, weight = 0;
        MemberMode[] members = [];
        foreach (var row in rows)
        {
            sumMhz += row.ReactionMhz;
            weight = Math.Max(weight, row.Weight);
            if (row.Members is { Length: > 0 } mixed)
            {
                members = mixed;
            }
        }

        var wholeMw = Contract.RequestedMw(volumeMw, sumMhz / rows.Count);
        var whole = new MeanRequest(
            Exact.WholeMhz(sumMhz / rows.Count), wholeMw, Contract.RequestedWithDeadbandMw(volumeMw, sumMhz / rows.Count, weight), wholeMw);
        return members.Length == 0 ? whole : SumOfMembers(rows, volumeMw, members) with { WithHighestWeightMw = wholeMw };
    }

    private static MeanRequest SumOfMembers(ArraySegment<Row> rows, double volumeMw, MemberMode[] members)
    {
        double mhz = 0, mw = 0, withDeadbandMw = 0;
        foreach (var (index, member) in members.Index())
        {
            var ownMhz = rows.Average(row => row.ReactionAt(row.WeightOf(index)));
            mhz += member.Share * ownMhz;
            mw += Contract.RequestedMw(member.Share * volumeMw, ownMhz);
            withDeadbandMw += Contract.RequestedWithDeadbandMw(member.Share * volumeMw, ownMhz, rows.Max(row => row.WeightOf(index)));
        }

        return new MeanRequest(Exact.WholeMhz(mhz), mw, withDeadbandMw, mw);
    }
}
