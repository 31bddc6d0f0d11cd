using FcrController.Core.SavedState;

namespace FcrController.Site.Commands;

internal delegate StateWriter StateEncoder();

/// <summary>A store on a processor so slow that encoding a long schedule would hold up control. It does that on its own thread.</summary>
internal interface ISlowStore
{
    void SaveInstructionsLater(StateEncoder encode);
}
