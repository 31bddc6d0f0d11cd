namespace FcrController.Site.Ports;

/// <summary>A store whose medium wears says how often to save the controller's state. What is traded or agreed is saved at once.</summary>
internal interface ISavingPace
{
    int PeriodMs(bool inEvent);
}
