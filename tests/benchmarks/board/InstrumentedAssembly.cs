using System.Reflection;
using Mono.Cecil;
using Mono.Cecil.Cil;
using Mono.Cecil.Rocks;
using MethodBody = Mono.Cecil.Cil.MethodBody;
using TypeAttributes = Mono.Cecil.TypeAttributes;

namespace FcrController.BoardBenchmark;

/// <summary>
/// The very assembly that is compiled for a board, made to run on .NET and to count the IL instructions that the interpreter would
/// execute. The self-test's own code is not counted; where it stands in for a driver, <see cref="Allowances"/> are.
/// </summary>
internal sealed class InstrumentedAssembly
{
    private const string SelfTest = "FcrController.SelfTest";

    private readonly List<string> methods = [];
    private readonly Assembly assembly;
    private readonly MethodReference enter;
    private readonly MethodReference proceed;

    private InstrumentedAssembly()
    {
        using var module = ModuleDefinition.ReadModule(Path.Combine(AppContext.BaseDirectory, "FcrController.Portable.dll"));

        // .NET has an mscorlib too, which forwards to its own types.
        var library = module.AssemblyReferences.Single();
        library.Version = new Version(4, 0, 0, 0);
        library.PublicKeyToken = Convert.FromHexString("b77a5c561934e089");

        enter = module.ImportReference(typeof(Counter).GetMethod(nameof(Counter.Enter)));
        proceed = module.ImportReference(typeof(Counter).GetMethod(nameof(Counter.Continue)));
        foreach (var type in module.GetTypes())
        {
            Instrument(type);
        }

        using var image = new MemoryStream();
        module.Write(image);
        assembly = Assembly.Load(image.ToArray());
    }

    public static InstrumentedAssembly Instance { get; } = new();

    /// <summary>Names as Type.Method.</summary>
    public IReadOnlyList<string> Methods => methods;

    public Type SelfTestType(string name) => assembly.GetType($"{SelfTest}.{name}", throwOnError: true)!;

    /// <summary>The first instruction of each run that is always executed as a whole.</summary>
    private static HashSet<Instruction> BlockStarts(MethodBody body) =>
    [
        body.Instructions[0],
        .. body.Instructions.SelectMany(step => step.Operand switch
        {
            Instruction target => [target],
            Instruction[] targets => targets,
            _ => [],
        }),
        .. body.Instructions
            .Where(step => step.OpCode.FlowControl is not (FlowControl.Next or FlowControl.Call or FlowControl.Meta))
            .Select(step => step.Next).OfType<Instruction>(),
    ];

    private void Instrument(TypeDefinition type)
    {
        var outermost = type.DeclaringType ?? type;
        if (type.Namespace == SelfTest)
        {
            // So that the benchmark can reach its members.
            type.Attributes |= TypeAttributes.Public;
        }

        foreach (var method in type.Methods.Where(method => method.HasBody))
        {
            var name = $"{outermost.Name}.{method.Name}";
            var allowance = Allowances.Of(name);
            method.Body.SimplifyMacros();
            if (outermost.Namespace != SelfTest)
            {
                CountBlocks(method.Body, Register(name));
            }

            if (allowance > 0)
            {
                InsertCount(method.Body, method.Body.Instructions[0], enter, Register($"{Allowances.Prefix}.{name}"), allowance);
            }
        }
    }

    private int Register(string name)
    {
        methods.Add(name);
        return methods.Count - 1;
    }

    private void CountBlocks(MethodBody body, int method)
    {
        var starts = BlockStarts(body);
        var steps = body.Instructions.ToArray();
        var count = 0;
        for (var place = steps.Length - 1; place >= 0; place--)
        {
            count++;
            if (starts.Contains(steps[place]))
            {
                InsertCount(body, steps[place], place == 0 ? enter : proceed, method, count);
                count = 0;
            }
        }
    }

    /// <summary>The first instruction becomes the count and is put back after it, so that jumps and handlers need no mending.</summary>
    private static void InsertCount(MethodBody body, Instruction first, MethodReference counter, int method, int instructions)
    {
        var original = Instruction.Create(OpCodes.Nop);
        (original.OpCode, original.Operand) = (first.OpCode, first.Operand);
        (first.OpCode, first.Operand) = (OpCodes.Ldc_I4, method);
        var editor = body.GetILProcessor();
        editor.InsertAfter(first, original);
        editor.InsertAfter(first, Instruction.Create(OpCodes.Call, counter));
        editor.InsertAfter(first, Instruction.Create(OpCodes.Ldc_I4, instructions));
    }
}
