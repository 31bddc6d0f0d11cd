using System;

namespace FcrController.SelfTest;

internal static class Program
{
    public static void Main()
    {
        LineWriter print = line => Console.WriteLine(line);
        new FirstStage(new Workload(inverters: 1), print).Run();
        new SecondStage(new Rig(), print).Run();
    }
}
