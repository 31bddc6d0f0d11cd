using FcrController.CommandLine;
using FcrController.Reports;

namespace FcrController.Judge.Measurements;

/// <summary>Refuses power that cannot belong to the volume. Every pass mark is a least value, so a trace in kW would pass.</summary>
internal static class SizeCheck
{
    /// <summary>The smallest variation, in kW, moves 200 times the volume.</summary>
    private const int LargestSwingInVolumes = 50;

    /// <summary>Other load behind the meter may be large, and over days it may wander far.</summary>
    private static readonly long WatchedTicks = TimeSpan.FromMinutes(5).Ticks;

    /// <param name="givenMw">The largest volume that the user gave, if any. The trace's own counts too.</param>
    public static MeasuredTrace SizedFor(this MeasuredTrace trace, double? givenMw) =>
        new(trace.Name, trace.Step, Rows(trace, givenMw ?? 0));

    private static IEnumerable<Row> Rows(MeasuredTrace trace, double volumeMw)
    {
        Row? anchor = null;
        foreach (var row in trace.RawRows)
        {
            if (row.VolumeMw > volumeMw)
            {
                volumeMw = row.VolumeMw;
            }

            var swingMw = Math.Abs(row.CorrectedMw - anchor?.CorrectedMw ?? 0);
            if (volumeMw > 0 && swingMw > LargestSwingInVolumes * volumeMw)
            {
                throw BadInputException.In(trace.Name, $"the power moves by {Show.Mw(swingMw)} up to {Show.Time(row.Time)}, over "
                    + $"{LargestSwingInVolumes} times the volume of {Show.Mw(volumeMw)}. If it is in kW, say so in its heading, as in "
                    + "dp_measured_kw. If it is a fault code, leave that cell empty.");
            }

            if (!double.IsNaN(row.CorrectedMw) && !(row.Ticks - anchor?.Ticks < WatchedTicks))
            {
                anchor = row;
            }

            yield return row;
        }
    }
}
