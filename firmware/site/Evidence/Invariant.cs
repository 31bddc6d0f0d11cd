using System;

namespace FcrController.Site.Evidence;

/// <summary>
/// What must hold whatever the devices do. A failure is a fault of ours: the host then takes the power to zero and restarts.
/// </summary>
internal static class Invariant
{
    public static void Assert(bool holds, string what)
    {
        if (!holds)
        {
            throw new InvalidOperationException("This must hold, and does not: " + what + ".");
        }
    }
}
