using System.Buffers;
using FcrController.Site.Commands;
using FcrController.Site.Messages;
using FcrController.Web.Network;
using Microsoft.AspNetCore.Http;

namespace FcrController.Web.Http;

/// <summary>Reads a command's body within its limits of size and time, runs it and answers. It has shown the token by now.</summary>
internal sealed class BodyReader(TimeSpan bodyPatience) : IDisposable
{
    private const int SmallBodyBytes = 16 * 1024;

    /// <summary>This much of a body counts as one more command.</summary>
    private const int BytesPerTurn = 8 * 1024;

    private readonly Pace smallPace = new(perSecond: 10, burst: 300);
    private readonly Pace largePace = new(perSecond: 10, burst: 300);

    /// <summary>Large bodies are read one at a time, which bounds their memory. A small command never waits for one.</summary>
    private readonly SemaphoreSlim largeBody = new(1);

    public async Task RunAsync(Func<RequestBody, Task<CommandResult>> command, HttpContext context)
    {
        await smallPace.WaitAsync(1, context.RequestAborted);
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted);
        patience.CancelAfter(bodyPatience);
        try
        {
            var tooLarge = context.Request.ContentLength > CommandMessage.MostBytes;
            var result = tooLarge ? null : await ReadAndRunAsync(command, context, patience.Token);
            await (result is null
                ? context.Response.SendErrorAsync(413, "A command is at most 512 KiB.")
                : context.Response.SendAsync(StatusCodeOf(result.Status), Answers.Json, buffer =>
                    EventMessage.WriteResultMembers(new JsonWriter(buffer).Open(), result).Close()));
        }
        catch (Exception problem) when (problem is OperationCanceledException or BadHttpRequestException { StatusCode: 408 })
        {
            context.Response.Headers.Connection = "close";
            await context.Response.SendErrorAsync(
                408, $"The body came too slowly, so nothing was changed. It must arrive within {(int)bodyPatience.TotalSeconds} s.");
        }
        catch (BadHttpRequestException problem)
        {
            await context.Response.SendErrorAsync(problem.StatusCode, $"{problem.Message} Nothing was changed.");
        }
    }

    public void Dispose() => largeBody.Dispose();

    private static int StatusCodeOf(CommandStatus status) => status switch
    {
        CommandStatus.Accepted => 200,
        CommandStatus.Invalid => 400,
        _ => 409,
    };

    /// <summary>Null if the body is too large.</summary>
    private async Task<CommandResult?> ReadAndRunAsync(
        Func<RequestBody, Task<CommandResult>> command, HttpContext context, CancellationToken cancellation)
    {
        var source = $"http {context.Connection.RemoteIpAddress}";
        var body = context.Request.Body;
        var start = new byte[Math.Min(context.Request.ContentLength + 1 ?? SmallBodyBytes, SmallBodyBytes)];
        var length = await body.ReadAtLeastAsync(start, start.Length, throwOnEndOfStream: false, cancellation);
        if (length < start.Length)
        {
            return await command(new RequestBody(start, length, source));
        }

        await largeBody.WaitAsync(cancellation);
        var whole = ArrayPool<byte>.Shared.Rent(CommandMessage.MostBytes);
        try
        {
            start.CopyTo(whole, 0);
            var rest = whole.AsMemory(length..CommandMessage.MostBytes);
            length += await body.ReadAtLeastAsync(rest, rest.Length, throwOnEndOfStream: false, cancellation);
            await largePace.WaitAsync(length / BytesPerTurn, cancellation);
            return await body.ReadAsync(start, cancellation) > 0 ? null : await command(new RequestBody(whole, length, source));
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(whole);
            largeBody.Release();
        }
    }
}
