namespace FcrController.SelfTest;

internal delegate void LineWriter(string line);

/// <summary>Prints the checks of one stage, and its verdict.</summary>
internal sealed class Checklist(MemoryPlant plant, LineWriter print)
{
    private int failures;

    public void Check(string what, bool holds)
    {
        failures += holds ? 0 : 1;
        print(holds ? "ok    " + what : "WRONG " + what + " (injecting " + plant.InjectedW.ToString() + " W)");
    }

    /// <summary>True if every check held.</summary>
    public bool Conclude(string stage)
    {
        print(stage + (failures == 0 ? " PASSED" : " FAILED") + ", digest " + plant.Digest.ToString());
        return failures == 0;
    }
}
