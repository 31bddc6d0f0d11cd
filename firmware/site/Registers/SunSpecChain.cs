using FcrController.Site.Modbus;

namespace FcrController.Site.Registers;

/// <summary>
/// Finds the "SunS" marker and walks the models behind it, one request at a time. Unknown models are skipped.
/// A chain that differs from the one we know counts only when a second walk finds the same.
/// </summary>
internal sealed class SunSpecChain(int firstBaseAddress)
{
    public const int UsualBaseAddress = 40_000;

    private const int MostModels = 64;
    private const int EndOfChain = 0xFFFF;
    private const int Refused = -1;
    private const int CommonModel = 1;
    private const int IdentityRegisters = 64;

    private readonly int[] bases = [firstBaseAddress, UsualBaseAddress, 0, 50_000];

    // A model's ID, its address and its length, in threes.
    private readonly ushort[] models = new ushort[3 * MostModels];
    private Stage stage;
    private int candidate;
    private int candidatesRefused;
    private int nextAddress;
    private bool everFound;

    /// <summary>What stands after the last model: the end marker, 0, or <see cref="Refused"/>.</summary>
    private int ending;

    // All that a walk found, as text that can be compared.
    private string walked = "";
    private string walkedBefore = "";

    private enum Stage
    {
        Marker,
        Models,
        Identity,
        Done,
    }

    public bool Complete => stage == Stage.Done;

    /// <summary>The device answers, but has the marker at none of the base addresses.</summary>
    public bool NotSunSpec => candidatesRefused >= bases.Length;

    /// <summary>The end marker is there. Without it the device may still be starting, and more models may follow.</summary>
    public bool Ended => ending == EndOfChain;

    public bool EndsInZeros => ending == 0;

    public int BaseAddress => bases[candidate];

    public int ModelCount { get; private set; }

    /// <summary>Changes when the confirmed chain does: other models, other addresses or another device.</summary>
    public string Layout { get; private set; } = "";

    /// <summary>Maker, model, version and serial number from model 1, reduced to printable ASCII.</summary>
    public string Identity { get; private set; } = "";

    /// <summary>With the maker and the model; empty if the device has none.</summary>
    public string SerialNumber { get; private set; } = "";

    private int IdentityAddress => Locate(CommonModel, IdentityRegisters + 1);

    public int ModelId(int index) => models[3 * index];

    /// <summary>The address of a model's ID register, if the model is there and long enough; otherwise −1.</summary>
    public int Locate(int model, int lastOffset, int instance = 0)
    {
        var skipped = 0;
        for (var i = 0; i < ModelCount; i++)
        {
            if (ModelId(i) == model && skipped++ == instance)
            {
                return lastOffset < models[(3 * i) + 2] + 2 ? models[(3 * i) + 1] : -1;
            }
        }

        return -1;
    }

    public void Restart()
    {
        stage = Stage.Marker;
        candidatesRefused = 0;
    }

    /// <summary>Once the chain is complete, this asks for what stands after its last model.</summary>
    public void Ask(Transaction read, int unit)
    {
        var address = stage == Stage.Marker ? BaseAddress : stage == Stage.Identity ? IdentityAddress + 2 : nextAddress;
        read.Set(unit, Pdu.ReadHolding, address, stage == Stage.Identity ? IdentityRegisters : 2);
    }

    /// <summary>For the reply to a request on a complete chain: something else stands at its end now.</summary>
    public bool HasGrown(Transaction read, int outcome) =>
        outcome == Outcome.Done && read.Register(0) != ending && read.Register(0) != 0 && ModelCount < MostModels;

    public void Take(Transaction read, int outcome)
    {
        if (stage == Stage.Marker)
        {
            TakeMarker(read, outcome);
        }
        else if (outcome is not (Outcome.Done or Outcome.IllegalAddress or Outcome.IllegalValue))
        {
            // A passing failure must not shorten the chain: the model with the battery's limits may still be to come.
            stage = Stage.Marker;
        }
        else if (stage == Stage.Models)
        {
            TakeHeader(read, outcome);
        }
        else
        {
            if (outcome == Outcome.Done)
            {
                TakeIdentity(read);
            }

            EndWalk();
        }
    }

    private void TakeMarker(Transaction read, int outcome)
    {
        if (outcome == Outcome.Done && read.Register(0) == 0x5375 && read.Register(1) == 0x6E53)
        {
            everFound = true;
            candidatesRefused = 0;
            ModelCount = 0;
            nextAddress = BaseAddress + 2;
            Identity = SerialNumber = walked = "";
            stage = Stage.Models;
        }
        else if (!Outcome.IsSilence(outcome) || !everFound)
        {
            // Some devices keep silent about an address they lack; but one that we know is more likely just down.
            candidatesRefused += Outcome.IsSilence(outcome) ? 0 : 1;
            candidate = (candidate + 1) % bases.Length;
            candidate += candidate > 0 && candidate + 1 < bases.Length && bases[candidate] == bases[0] ? 1 : 0;
        }
    }

    private void TakeHeader(Transaction read, int outcome)
    {
        ending = outcome == Outcome.Done ? read.Register(0) : Refused;
        var following = nextAddress + 2 + (outcome == Outcome.Done ? read.Register(1) : 0);
        var isModel = ending is not (EndOfChain or 0 or Refused) && following + 2 <= Pdu.AddressSpace;
        walked += ending.ToString() + "@" + nextAddress.ToString() + " ";
        if (isModel)
        {
            models[3 * ModelCount] = (ushort)ending;
            models[(3 * ModelCount) + 1] = (ushort)nextAddress;
            models[(3 * ModelCount) + 2] = (ushort)read.Register(1);
            ModelCount++;
            nextAddress = following;
        }

        if (isModel && ModelCount < MostModels)
        {
            return;
        }

        if (IdentityAddress < 0)
        {
            EndWalk();
        }
        else
        {
            stage = Stage.Identity;
        }
    }

    private void TakeIdentity(Transaction read)
    {
        var product = RegisterText.Read(read, 0, 16) + " " + RegisterText.Read(read, 16, 16);
        var serialNumber = RegisterText.SerialNumber(read, 48, 16);
        Identity = product + ", version " + RegisterText.Read(read, 40, 8) + ", serial " + RegisterText.Read(read, 48, 16);
        SerialNumber = serialNumber.Length == 0 ? "" : product + " " + serialNumber;
        walked += Identity;
    }

    private void EndWalk()
    {
        var confirmed = walked == Layout || walked == walkedBefore;
        walkedBefore = walked;
        stage = confirmed ? Stage.Done : Stage.Marker;
        if (confirmed)
        {
            Layout = walked;
        }
    }
}
