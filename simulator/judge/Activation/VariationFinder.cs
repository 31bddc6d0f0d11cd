using FcrController.Judge.Measurements;

namespace FcrController.Judge.Activation;

/// <summary>
/// Finds every Frequency Variation in a stream of rows: each change of 40 mHz or more within 60 s lies in one. Changes in one
/// direction that overlap in time make one variation, so a fall that creeps on is followed for as long as it stays that fast.
/// Among equal values the peak is the first and the start the last, so a clean step runs from its last sample before to its first after.
/// </summary>
/// <param name="onFound">Gets each variation with its change in mHz, at most <see cref="Reach"/> and one row after its peak.</param>
internal sealed class VariationFinder(Action<Variation, double> onFound)
{
    public static readonly TimeSpan Reach = TimeSpan.FromSeconds(60);

    /// <summary>A longer one is split into overlapping parts, which bounds the rows that a scan must hold.</summary>
    public static readonly TimeSpan Longest = TimeSpan.FromMinutes(10);

    private readonly Climb rising = new(1, onFound);
    private readonly Climb falling = new(-1, onFound);

    /// <summary>The start of the oldest variation that is not finished; <see cref="long.MaxValue"/> if there is none.</summary>
    public long OpenSinceTicks => Math.Min(rising.OpenSinceTicks, falling.OpenSinceTicks);

    /// <summary>The variations that peak in an interval, by the time of their peaks.</summary>
    public static List<(Variation Variation, double ChangeMhz)> Find(Excerpt data, Interval peaks)
    {
        List<(Variation Variation, double ChangeMhz)> found = [];
        var finder = new VariationFinder((variation, changeMhz) => found.Add((variation, changeMhz)));
        foreach (var row in data.Rows)
        {
            finder.Add(row.Ticks, row.DeviationMhz);
        }

        finder.Finish();
        found.RemoveAll(one => !peaks.Holds(one.Variation.Peak.UtcTicks));
        found.Sort((one, other) => one.Variation.Peak.CompareTo(other.Variation.Peak));
        return found;
    }

    /// <param name="deviationMhz">NaN if it is missing.</param>
    public void Add(long ticks, double deviationMhz)
    {
        var mhz = Exact.WholeMhz(deviationMhz);
        rising.Add(ticks, mhz);
        falling.Add(ticks, mhz);
    }

    public void Finish()
    {
        rising.Close();
        falling.Close();
    }

    /// <param name="Height">The deviation, with its sign turned so that the variation goes up.</param>
    private readonly record struct Point(long Ticks, double Height);

    /// <summary>The variations of one direction.</summary>
    private sealed class Climb(int sign, Action<Variation, double> onFound)
    {
        /// <summary>From <see cref="oldest"/> on: the rows within reach that no later row equals or undercuts.</summary>
        private readonly List<Point> lows = [];
        private int oldest;
        private bool open;
        private Point start, peak, troughSincePeak;
        private double formerPeakHeight;

        public long OpenSinceTicks => open ? start.Ticks : long.MaxValue;

        public void Add(long ticks, double mhz)
        {
            if (open && ticks - peak.Ticks > Reach.Ticks)
            {
                Close();
            }

            if (double.IsNaN(mhz))
            {
                return;
            }

            var point = new Point(ticks, sign * mhz);
            Remember(point);
            if (open && point.Height <= troughSincePeak.Height)
            {
                troughSincePeak = point;
            }

            if (point.Height - lows[oldest].Height >= Contract.VariationMhz)
            {
                Take(lows[oldest], point);
            }
        }

        public void Close()
        {
            if (open)
            {
                open = false;
                var variation = new Variation(Interval.TimeOf(start.Ticks), Interval.TimeOf(peak.Ticks), Named: false);
                onFound(variation, sign * (peak.Height - start.Height));
            }
        }

        private void Take(Point low, Point high)
        {
            if (!open || low.Ticks > peak.Ticks)
            {
                Open(low, high, formerHeight: double.MinValue);
            }
            else if (high.Height > peak.Height && high.Ticks - start.Ticks > Longest.Ticks)
            {
                Open(low, high, formerHeight: double.MinValue);
            }
            else if (high.Height > peak.Height)
            {
                peak = troughSincePeak = high;
            }
            else if (high.Height - troughSincePeak.Height >= Contract.VariationMhz)
            {
                // The frequency swung back by a variation's worth and climbs again.
                Open(troughSincePeak, high, formerHeight: peak.Height);
            }

            // A second climb that passes the first is also one change from where the first began.
            if (high.Height > formerPeakHeight && low.Height < start.Height)
            {
                start = low;
            }
        }

        private void Open(Point low, Point high, double formerHeight)
        {
            Close();
            (open, start, peak, troughSincePeak, formerPeakHeight) = (true, low, high, high, formerHeight);
        }

        private void Remember(Point point)
        {
            while (lows.Count > oldest && lows[^1].Height >= point.Height)
            {
                lows.RemoveAt(lows.Count - 1);
            }

            lows.Add(point);
            while (point.Ticks - lows[oldest].Ticks > Reach.Ticks)
            {
                oldest++;
            }

            if (oldest > lows.Count / 2)
            {
                lows.RemoveRange(0, oldest);
                oldest = 0;
            }
        }
    }
}
