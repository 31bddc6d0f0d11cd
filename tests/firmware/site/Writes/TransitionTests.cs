using FcrController.Site.Writes;
using static FcrController.Site.Writes.WriteState;

namespace FcrController.Site.Tests.Writes;

public class TransitionTests
{
    /// <summary>
    /// Each line is a state, and then its events with where they lead. Losing the link leads to Detached from all but the last.
    /// </summary>
    private const string Table = """
        Detached    Located>HandsOff PollsFeedIt>Silent
        HandsOff    OurPowerStands>Withdrawing Ours>Zeroing PollsFeedIt>Silent
        Withdrawing Ours>Zeroing Confirmed>HandsOff
        Silent      Confirmed>Detached
        Zeroing     NotOurs>HandsOff StopIgnored>Starving SetpointRefused>Refused Confirmed>Parked
        Parked      NotOurs>HandsOff StopIgnored>Starving SetpointRefused>Refused Exiting>Releasing Unconfirmed>Zeroing
        Parked      Confirmed>Configuring
        Configuring NotOurs>HandsOff StopIgnored>Starving SetpointRefused>Refused Exiting>Releasing Unconfirmed>Zeroing Halted>Zeroing
        Configuring Confirmed>Enabling
        Enabling    NotOurs>HandsOff StopIgnored>Starving SetpointRefused>Refused Exiting>Releasing Unconfirmed>Zeroing Halted>Zeroing
        Enabling    Confirmed>Running
        Running     NotOurs>HandsOff StopIgnored>Starving SetpointRefused>Refused Exiting>Releasing Unconfirmed>Zeroing Halted>Zeroing
        Refused     NotOurs>HandsOff StopIgnored>Starving Confirmed>Zeroing
        Starving    NotOurs>HandsOff Confirmed>Zeroing
        Releasing   Confirmed>Released
        """;

    public static TheoryData<string> States => [.. Enum.GetNames<WriteState>()];

    [Theory]
    [MemberData(nameof(States))]
    public void A_state_moves_on_the_events_of_its_row_and_on_no_other(string name)
    {
        var state = Enum.Parse<WriteState>(name);
        var row = Table.Split('\n').Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Where(words => words[0] == name).SelectMany(words => words.Skip(1)).Select(word => word.Split('>'))
            .ToDictionary(pair => Enum.Parse<WriteEvent>(pair[0]), pair => Enum.Parse<WriteState>(pair[1]));
        row[WriteEvent.LinkLost] = state == Released ? Released : Detached;

        Assert.All(
            Enum.GetValues<WriteEvent>(),
            happened => Assert.Equal(row.GetValueOrDefault(happened, state), WriteTransitions.Next(state, happened)));
    }

    [Fact]
    public void Whatever_happens_power_comes_only_after_a_zero_the_mode_and_the_enable()
    {
        var random = new Random(11);
        var events = Enum.GetValues<WriteEvent>();
        var arrivals = 0;
        for (var run = 0; run < 2_000; run++)
        {
            List<WriteState> path = [Detached];
            for (var step = 0; step < 200; step++)
            {
                var next = WriteTransitions.Next(path[^1], random.Next(2) == 0 ? WriteEvent.Confirmed : events[random.Next(events.Length)]);
                if (next == path[^1])
                {
                    continue;
                }

                if (next == Running)
                {
                    arrivals++;
                    Assert.Equal([Zeroing, Parked, Configuring, Enabling], path[^4..]);
                }

                path.Add(next);
            }
        }

        Assert.InRange(arrivals, 1_000, int.MaxValue);
    }
}
