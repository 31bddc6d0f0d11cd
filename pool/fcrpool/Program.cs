using FcrController.CommandLine;
using FcrController.Pool.Commands;

return await CommandRunner.RunAsync(FcrpoolCommands.Create(), args, Console.Out, Console.Error);

/// <summary>Declared, because ASP.NET's source generator would otherwise make it public.</summary>
internal sealed partial class Program;
