namespace FcrController.Site.Registers;

/// <summary>The groups that the roles fall into.</summary>
internal static class RoleKinds
{
    public const int Roles = (int)Role.Release + 1;

    /// <summary>A number that is read.</summary>
    public static bool IsQuantity(this Role role) => role is not (Role.None or Role.SerialNumber) && !role.IsCondition() && !role.IsWrite();

    public static bool IsRating(this Role role) => role is Role.Rating or Role.ChargeRating or Role.DischargeRating;

    public static bool IsLiveLimit(this Role role) =>
        role is Role.ChargeLimit or Role.DischargeLimit or Role.ChargeCurrentLimit or Role.DischargeCurrentLimit;

    public static bool IsCondition(this Role role) =>
        role is Role.Fault or Role.Stopped or Role.LocalControl or Role.Full or Role.Empty or Role.StopRequest or Role.PowerReversed;

    /// <summary>It bears on whether a battery is ready, or on its limits.</summary>
    public static bool IsStatus(this Role role) =>
        role is Role.Capacity or Role.Voltage || role.IsLiveLimit() || role.IsRating() || role.IsCondition();

    /// <summary>It carries the power that we ask for, or its direction.</summary>
    public static bool IsSetpoint(this Role role) =>
        role is Role.Setpoint or Role.SetpointPercent or Role.SetpointSize or Role.ChargeSetpoint or Role.DischargeSetpoint
            or Role.Direction;

    public static bool IsWrite(this Role role) =>
        role.IsSetpoint()
        || role is Role.RevertTimer or Role.Heartbeat or Role.Forwarded or Role.Constant or Role.Padding or Role.StartUp or Role.Enable
            or Role.Release;
}
