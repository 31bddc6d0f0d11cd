using FcrController.CommandLine;
using FcrController.Simulator;

return await CommandRunner.RunAsync(FcrsimCommands.Create(), args, Console.Out, Console.Error);

/// <summary>Declared, because ASP.NET's source generator would otherwise make it public.</summary>
internal sealed partial class Program;
