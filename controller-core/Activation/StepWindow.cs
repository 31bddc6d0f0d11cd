using FcrController.Core.SavedState;

namespace FcrController.Core.Activation;

/// <summary>One value for each of the last Time Steps. A step without a value takes its place but counts in no mean.</summary>
internal sealed class StepWindow
{
    private readonly int[] values;
    private int newest;

    public StepWindow(int steps)
    {
        values = new int[steps];
        for (var i = 0; i < steps; i++)
        {
            values[i] = Unknown.Value;
        }
    }

    /// <returns>The oldest value, which falls out.</returns>
    public int Add(int value)
    {
        newest = newest + 1 == values.Length ? 0 : newest + 1;
        return ReplaceNewest(value);
    }

    /// <returns>The value that it had.</returns>
    public int ReplaceNewest(int value)
    {
        var replaced = values[newest];
        values[newest] = value;
        return replaced;
    }

    /// <summary>The mean of some steps, the newest of which lies <paramref name="stepsBack"/> before the last one added.</summary>
    public int Mean(int stepsBack, int steps)
    {
        long sum = 0;
        var count = 0;
        for (var age = stepsBack; age < stepsBack + steps && age < values.Length; age++)
        {
            if (At(age) != Unknown.Value)
            {
                sum += At(age);
                count++;
            }
        }

        return count == 0 ? Unknown.Value : (int)Whole.DivideRounded(sum, count);
    }

    public void Save(StateWriter state)
    {
        state.Write(values.Length);
        for (var age = values.Length - 1; age >= 0; age--)
        {
            state.Write(At(age));
        }
    }

    private int At(int age) => values[(newest - age + values.Length) % values.Length];
}
