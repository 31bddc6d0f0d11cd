using System;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace FcrController.Portable.Tests.Portability;

/// <summary>What compiles for nanoFramework and then goes wrong on its interpreter.</summary>
public enum Ban
{
    /// <summary>Crashes, hangs or gives a wrong value.</summary>
    Generics,

    /// <summary>Crashes.</summary>
    RectangularArray,

    /// <summary>Throws when called.</summary>
    DefaultInterfaceMethod,

    /// <summary>A uint or ulong stays unsigned through a cast.</summary>
    UnsignedInteger,

    /// <summary>A static initialiser may see another class's static as 0.</summary>
    StaticInitialiser,

    /// <summary>Wraps silently.</summary>
    Checked,

    /// <summary>Gives the number and not the name.</summary>
    EnumAsText,

    /// <summary>NaN is greater than everything; infinity is one subtraction away from it.</summary>
    NotFinite,

    /// <summary>Throws, for a double too. Only a constant divisor can be seen.</summary>
    DivisionByZero,

    /// <summary>An element of a string array that was never set is not null, and comparing it crashes.</summary>
    UnfilledStringArray,
}

internal sealed record Offence(Ban Ban, string Place);

/// <summary>Looks for each <see cref="Ban"/> in compiled code.</summary>
internal static class Bans
{
    public static IEnumerable<Offence> In(TypeDefinition type)
    {
        TypeReference?[] declared =
            [type, type.BaseType, .. type.Interfaces.Select(i => i.InterfaceType), .. type.Fields.Select(f => f.FieldType)];
        return declared.SelectMany(InType).Select(ban => new Offence(ban, type.FullName))
            .Concat(type.Methods.SelectMany(method => InMethod(method).Select(ban => new Offence(ban, method.FullName))))
            .Concat(type.NestedTypes.SelectMany(In))
            .Distinct();
    }

    private static IEnumerable<Ban> InType(TypeReference? type) => type switch
    {
        null => [],
        { IsGenericInstance: true } or { IsGenericParameter: true } or { HasGenericParameters: true } => [Ban.Generics],
        ArrayType { Rank: > 1 } => [Ban.RectangularArray],
        TypeSpecification wrapper => InType(wrapper.ElementType),
        { FullName: "System.UInt32" or "System.UInt64" } => [Ban.UnsignedInteger],
        _ => [],
    };

    private static IEnumerable<Ban> InSignature(MethodReference method) =>
        method.IsGenericInstance || method.HasGenericParameters
            ? [Ban.Generics]
            : method.Parameters.Select(p => p.ParameterType).Append(method.ReturnType).Append(method.DeclaringType).SelectMany(InType);

    private static IEnumerable<Ban> InMethod(MethodDefinition method) => !method.HasBody
        ? InSignature(method)
        : InSignature(method)
            .Concat(method.DeclaringType.IsInterface ? [Ban.DefaultInterfaceMethod] : [])
            .Concat(method.Name == ".cctor" && ReadsForeignStatic(method, method.DeclaringType, []) ? [Ban.StaticInitialiser] : [])
            .Concat(method.Body.Variables.SelectMany(variable => InType(variable.VariableType)))
            .Concat(method.Body.Instructions.SelectMany(step => InOperand(step.Operand).Concat(InOperation(step))));

    private static IEnumerable<Ban> InOperand(object? operand) => operand switch
    {
        TypeReference type => InType(type),
        MethodReference method => InSignature(method),
        FieldReference field => InType(field.FieldType).Concat(InType(field.DeclaringType)),
        double value when !double.IsFinite(value) => [Ban.NotFinite],
        float value when !float.IsFinite(value) => [Ban.NotFinite],
        _ => [],
    };

    private static IEnumerable<Ban> InOperation(Instruction step) => step.OpCode.Code switch
    {
        _ when step.OpCode.Name.Contains(".ovf", StringComparison.Ordinal) => [Ban.Checked],
        Code.Conv_U4 or Code.Conv_U8 or Code.Conv_R_Un or Code.Div_Un or Code.Rem_Un or Code.Shr_Un
            when !WidensSmallValue(step) => [Ban.UnsignedInteger],
        Code.Div or Code.Rem when IsZero(step.Previous) => [Ban.DivisionByZero],
        Code.Newarr when step.Operand is TypeReference { FullName: "System.String" } && step.Next.OpCode.Code != Code.Dup
            && !IsZero(step.Previous) => [Ban.UnfilledStringArray],

        // Every way from an enum to text boxes it or calls a method on it.
        Code.Box or Code.Constrained when IsEnum((TypeReference)step.Operand) => [Ban.EnumAsText],
        _ => [],
    };

    /// <summary>The compiler widens a byte, a ushort and a constant with the unsigned conversion, which is harmless.</summary>
    private static bool WidensSmallValue(Instruction step) => step.OpCode.Code == Code.Conv_U8
        && step.Previous.OpCode.Code is Code.Ldelem_U1 or Code.Ldelem_U2 or (>= Code.Ldc_I4_M1 and <= Code.Ldc_I4);

    private static bool IsZero(Instruction step) => step.OpCode.Code switch
    {
        Code.Conv_I8 or Code.Conv_R8 => IsZero(step.Previous),
        _ => step.OpCode.Code == Code.Ldc_I4_0 || step.Operand is 0.0 or 0f,
    };

    private static bool IsEnum(TypeReference type) => type is TypeDefinition own ? own.IsEnum : type.Resolve() is { IsEnum: true };

    /// <summary>Follows calls within the assembly. The compiler's own tables of array contents are data, not statics to wait for.</summary>
    private static bool ReadsForeignStatic(MethodDefinition method, TypeDefinition owner, HashSet<MethodDefinition> seen) =>
        seen.Add(method) && method.HasBody && method.Body.Instructions.Any(step => step.Operand switch
        {
            FieldReference field => step.OpCode.Code is Code.Ldsfld or Code.Ldsflda && field.DeclaringType != owner,
            MethodDefinition called => ReadsForeignStatic(called, owner, seen),
            _ => false,
        });
}
