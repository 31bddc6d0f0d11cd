using static FcrController.Site.Writes.WriteEvent;
using static FcrController.Site.Writes.WriteState;

namespace FcrController.Site.Writes;

/// <summary>
/// The transition table of the write path. The only way to <see cref="Running"/> leads through <see cref="Zeroing"/>,
/// <see cref="Configuring"/> and <see cref="Enabling"/>, in that order.
/// </summary>
internal static class WriteTransitions
{
    /// <summary>An event that a state does not list leaves it as it is.</summary>
    public static WriteState Next(WriteState state, WriteEvent happened) => state switch
    {
        Released => Released,
        _ when happened == LinkLost => Detached,

        Detached when happened == Located => HandsOff,
        Detached or HandsOff when happened == PollsFeedIt => Silent,
        Silent when happened == Confirmed => Detached,

        HandsOff when happened == OurPowerStands => Withdrawing,
        HandsOff or Withdrawing when happened == Ours => Zeroing,
        Withdrawing when happened == Confirmed => HandsOff,

        Zeroing or Parked or Configuring or Enabling or Running or Refused or Starving when happened == NotOurs => HandsOff,
        Zeroing or Parked or Configuring or Enabling or Running or Refused when happened == StopIgnored => Starving,
        Zeroing or Parked or Configuring or Enabling or Running when happened == SetpointRefused => Refused,
        Parked or Configuring or Enabling or Running when happened == Exiting => Releasing,
        Parked or Configuring or Enabling or Running when happened == Unconfirmed => Zeroing,
        Configuring or Enabling or Running when happened == Halted => Zeroing,

        Zeroing when happened == Confirmed => Parked,
        Parked when happened == Confirmed => Configuring,
        Configuring when happened == Confirmed => Enabling,
        Enabling when happened == Confirmed => Running,
        Refused or Starving when happened == Confirmed => Zeroing,
        Releasing when happened == Confirmed => Released,
        _ => state,
    };
}
