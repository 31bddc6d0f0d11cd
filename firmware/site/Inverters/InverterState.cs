namespace FcrController.Site.Inverters;

/// <summary>Ready, or the first reason why not.</summary>
internal enum InverterState
{
    Unreachable,

    /// <summary>It answers, but not as its profile says.</summary>
    Unsuitable,

    /// <summary>It is the same device as another inverter of the site.</summary>
    Duplicate,
    LocalControl,
    Faulted,
    Stopped,
    AskedToStop,
    Refusing,

    /// <summary>Mode or revert timer have not been confirmed.</summary>
    Arming,

    /// <summary>It was stopped because its power went against the setpoint, or far beyond it.</summary>
    WrongWay,
    SocUnknown,
    LimitsUnknown,
    Ready,
}
