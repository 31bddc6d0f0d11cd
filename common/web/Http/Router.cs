using FcrController.CommandLine;
using FcrController.Site.Messages;
using FcrController.Web.Network;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace FcrController.Web.Http;

/// <summary>Takes each request through access and pace to its route. Commands have their own pace, so reads cannot hold one up.</summary>
internal sealed class Router(IReadOnlyList<Route> routes, Access access, ConnectionGate gate, BodyReader commands)
{
    /// <summary>This much of an answer counts as one more request.</summary>
    private const int BytesPerTurn = 32 * 1024;

    private readonly Pace pace = new(perSecond: 40, burst: 200);

    public async Task AnswerAsync(HttpContext context)
    {
        gate.SetBusy(context.Connection.Id, true);
        try
        {
            await RouteAsync(context);
        }
        catch (BadInputException problem) when (!context.Response.HasStarted)
        {
            await context.Response.SendErrorAsync(400, problem.Message);
        }
        finally
        {
            gate.SetBusy(context.Connection.Id, false);
        }
    }

    /// <summary>
    /// Kestrel reads an unwanted body to its end, so that the sender gets our answer and not a broken pipe. The connection is
    /// then closed, which makes the pace of new connections the limit on a flood.
    /// </summary>
    private static void DiscardBody(HttpContext context, bool refused)
    {
        context.Response.Headers.Connection = "close";
        if (refused)
        {
            context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = 2 * CommandMessage.MostBytes;
        }
    }

    private async Task RouteAsync(HttpContext context)
    {
        var (request, response) = (context.Request, context.Response);
        var path = request.Path.Value ?? "";
        var method = HttpMethods.IsHead(request.Method) ? HttpMethods.Get : request.Method;
        var route = routes.FirstOrDefault(route => route.Method == method && route.Path == path);
        var refusal = access.Check(request, needsToken: method != HttpMethods.Get || route is { NeedsToken: true });
        response.Headers.CacheControl = "no-store";
        response.Headers.XContentTypeOptions = "nosniff";
        if (gate.IsFull)
        {
            response.Headers.Connection = "close";
        }

        if (refusal is null && route?.Command is { } command)
        {
            await commands.RunAsync(command, context);
            return;
        }

        // A request with a body must not wait: it would hold one of the few places that a stop command needs too.
        var hasBody = request.Headers.TransferEncoding.Count > 0 || request.ContentLength > 0;
        if (hasBody)
        {
            DiscardBody(context, refusal is not null);
        }
        else
        {
            await pace.WaitAsync(1, context.RequestAborted);
        }

        if (refusal is var (status, why))
        {
            response.Headers.WWWAuthenticate = status == 401 ? "Bearer" : null;
            await (status == 401 && route?.SendPage is { } page ? page(response, status) : response.SendErrorAsync(status, why));
        }
        else if (route?.Answer is { } answer)
        {
            await answer(context);
            await pace.WaitAsync((int)((response.ContentLength ?? 0) / BytesPerTurn), context.RequestAborted);
        }
        else
        {
            var allowed = string.Join(", ", routes.Where(other => other.Path == path).Select(other => other.Method));
            response.Headers.Allow = allowed.Length > 0 ? allowed : null;
            await response.SendErrorAsync(allowed.Length > 0 ? 405 : 404, "There is no such route; /api/openapi.json lists them.");
        }
    }
}
