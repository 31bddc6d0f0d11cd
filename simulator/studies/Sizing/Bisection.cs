namespace FcrController.Studies.Sizing;

internal static class Bisection
{
    /// <summary>The largest number that holds, given that the lowest does and that every number under one that holds does too.</summary>
    public static int Largest(int lowest, int highest, Func<int, bool> holds)
    {
        while (lowest < highest)
        {
            var middle = highest - ((highest - lowest) / 2);
            (lowest, highest) = holds(middle) ? (middle, highest) : (lowest, middle - 1);
        }

        return lowest;
    }
}
