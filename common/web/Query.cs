using System.Globalization;
using FcrController.CommandLine;
using Microsoft.AspNetCore.Http;

namespace FcrController.Web;

/// <summary>The parameters of a GET. Whatever is wrong with one is bad input, and so a 400 that says why.</summary>
internal sealed class Query
{
    private readonly IQueryCollection parameters;

    /// <param name="known">Any other parameter is refused, so that a misspelt one cannot pass for its default.</param>
    public Query(HttpRequest request, params string[] known)
    {
        parameters = request.Query;
        if (parameters.Keys.Except(known).FirstOrDefault() is { } unknown)
        {
            throw new BadInputException($"There is no parameter '{unknown}' here. There are: {string.Join(", ", known)}.");
        }
    }

    public string? Text(string name) => parameters[name] switch
    {
        [] or [""] => null,
        [var text] => text,
        _ => throw new BadInputException($"{name} is given twice."),
    };

    public int Count(string name, int usual) => Text(name) is not { } text ? usual
        : long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var count) && count > 0
            ? (int)Math.Min(count, int.MaxValue)
        : throw new BadInputException($"{name} must be a whole number above 0.");

    /// <summary>In the forms of the command line. A + that was not escaped arrives as a space, and is taken back.</summary>
    public long? UtcMs(string name, long nowUtcMs)
    {
        if (Text(name) is not { } text)
        {
            return null;
        }

        var now = DateTimeOffset.FromUnixTimeMilliseconds(nowUtcMs);
        return TypedTime.TryParse(text, now, out var time, out var problem)
            || TypedTime.TryParse(text.Replace(' ', '+'), now, out time, out _)
            ? Math.Max(time.ToUnixTimeMilliseconds(), 0)
            : throw new BadInputException($"{name}: {problem}");
    }
}
