using FcrController.Obligations.Calendar;
using FcrController.Obligations.Files;

namespace FcrController.Obligations;

/// <summary>A Transfer of Obligation (Annex 9): positive when taken over, negative when ceded.</summary>
internal sealed record Transfer(Origin Origin, Period Period, decimal Mw, DateTimeOffset? AcceptedAt = null, bool IsAccepted = true);

/// <summary>A transfer or a bid that Elia would not count in that period, and why.</summary>
internal sealed record Rejection(Origin Origin, Period Period, decimal Mw, Fault Fault)
{
    public override string ToString() => $"{Origin}: {Words.Mw(Mw)} from {Period} is rejected: {Fault.Reason} ({Fault.Rule}).";
}

/// <summary>A rule that is broken: a fixed code for scripts, the reason for people, and the place in the contract.</summary>
internal sealed record Fault(string Code, string Reason, string Rule);
