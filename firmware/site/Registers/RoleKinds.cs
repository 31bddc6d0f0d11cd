namespace FcrController.Site.Registers;

/// <summary>The groups that the roles fall into.</summary>
internal static class RoleKinds
{
    /// <summary>Every role's number is below this, so that a set of roles fits a <see cref="long"/>.</summary>
    public const int MostRoles = 64;

    // Sets of roles, with a bit for each.
    public const long LimitBits = (1L << (int)Role.Voltage) | (1L << (int)Role.ChargeLimit) | (1L << (int)Role.DischargeLimit)
        | (1L << (int)Role.ChargeCurrentLimit) | (1L << (int)Role.DischargeCurrentLimit);

    public const long RatingAndConditionBits = (1L << (int)Role.Capacity) | (1L << (int)Role.Rating) | (1L << (int)Role.ChargeRating)
        | (1L << (int)Role.DischargeRating) | (1L << (int)Role.Fault) | (1L << (int)Role.Stopped) | (1L << (int)Role.LocalControl)
        | (1L << (int)Role.Full) | (1L << (int)Role.Empty) | (1L << (int)Role.StopRequest);

    public const long SetUpBits = (1L << (int)Role.RevertTimer) | (1L << (int)Role.Constant) | (1L << (int)Role.StartUp)
        | (1L << (int)Role.Enable) | (1L << (int)Role.Padding);

    /// <summary>A number that is read.</summary>
    public static bool IsQuantity(this Role role) => role is not (Role.None or Role.SerialNumber) && !role.IsCondition() && !role.IsWrite();

    public static bool IsRating(this Role role) => role is Role.Rating or Role.ChargeRating or Role.DischargeRating;

    /// <summary>A rating or a capacity. It seldom changes, so it is read seldom and a change needs a second reading.</summary>
    public static bool IsNameplate(this Role role) => role == Role.Capacity || role.IsRating();

    public static bool IsLiveLimit(this Role role) =>
        role is Role.ChargeLimit or Role.DischargeLimit or Role.ChargeCurrentLimit or Role.DischargeCurrentLimit;

    public static bool IsCondition(this Role role) =>
        role is Role.Fault or Role.Stopped or Role.LocalControl or Role.Full or Role.Empty or Role.StopRequest or Role.PowerReversed;

    /// <summary>It carries the power that we ask for, or its direction.</summary>
    public static bool IsSetpoint(this Role role) =>
        role is Role.Setpoint or Role.SetpointPercent or Role.SetpointSize or Role.ChargeSetpoint or Role.DischargeSetpoint
            or Role.Direction;

    public static bool IsWrite(this Role role) =>
        role.IsSetpoint()
        || role is Role.RevertTimer or Role.Heartbeat or Role.Forwarded or Role.Constant or Role.Padding or Role.StartUp or Role.Enable
            or Role.Release;
}
