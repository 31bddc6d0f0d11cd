using System.Text;
using FcrController.Site.Messages;
using Microsoft.AspNetCore.Http;

namespace FcrController.Web;

internal static class Answers
{
    public const string Json = "application/json";

    public static Task SendAsync(this HttpResponse response, int status, string type, ReadOnlyMemory<byte> body)
    {
        response.StatusCode = status;
        response.ContentType = type;
        response.ContentLength = body.Length;
        return response.Body.WriteAsync(body).AsTask();
    }

    public static Task SendAsync(this HttpResponse response, int status, string type, string text) =>
        response.SendAsync(status, type, Encoding.UTF8.GetBytes(text));

    public static Task SendAsync(this HttpResponse response, int status, string type, Action<MessageBuffer> write)
    {
        var buffer = new MessageBuffer();
        write(buffer);
        return response.SendAsync(status, type, buffer.Bytes.AsMemory(0, buffer.Length));
    }

    public static Task SendErrorAsync(this HttpResponse response, int status, string why) =>
        response.SendAsync(status, Json, buffer => new JsonWriter(buffer).Open().Text("status", "refused").Text("message", why).Close());
}
