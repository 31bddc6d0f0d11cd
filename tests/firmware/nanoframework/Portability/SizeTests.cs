using System;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace FcrController.Portable.Tests.Portability;

/// <summary>
/// nanoFramework addresses an assembly's code and its texts with 16 bits each, which is why a board's program is three assemblies.
/// Its build refuses a larger one, but that build does not run here.
/// </summary>
public sealed class SizeTests
{
    private const int MostBytes = ushort.MaxValue;

    [Theory]
    [InlineData("FcrController.Core")]
    [InlineData("FcrController.Site")]
    [InlineData("FcrController.Board", "FcrController.SelfTest")]
    public void Each_assembly_fits_nanoFrameworks_format(params string[] namespaces)
    {
        using var module = ModuleDefinition.ReadModule(Path.Combine(AppContext.BaseDirectory, "FcrController.Portable.dll"));
        var types = module.GetTypes()
            .Where(type => namespaces.Any(name => type.FullName.StartsWith(name, StringComparison.Ordinal))).ToList();
        var methods = types.SelectMany(type => type.Methods).ToList();
        var steps = methods.Where(method => method.HasBody).SelectMany(method => method.Body.Instructions).ToList();
        var texts = steps.Select(step => step.Operand as string ?? (step.Operand as MemberReference)?.Name).OfType<string>()
            .Concat(types.SelectMany(type => type.Fields.Select(field => field.Name).Append(type.Name).Append(type.Namespace)))
            .Concat(methods.Select(method => method.Name));

        Assert.InRange(steps.Sum(SizeOnBoard), 1, MostBytes);
        Assert.InRange(texts.Distinct().Sum(text => text.Length + 1), 1, MostBytes);
    }

    /// <summary>Tokens and long jumps take two bytes there, and four on .NET.</summary>
    private static int SizeOnBoard(Instruction step) =>
        step.GetSize() - (step.Operand is MemberReference or string || step.OpCode.OperandType == OperandType.InlineBrTarget ? 2 : 0);
}
