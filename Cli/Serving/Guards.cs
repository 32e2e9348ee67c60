using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace ContinuationKit;

/// <summary>Why a request is not answered.</summary>
internal sealed record Refusal(int Status, string Reason);

/// <summary>Lets through only the requests of the page that was opened by the printed address.</summary>
internal sealed class Guards
{
    /// <summary>Room for the longest text, even if each of its characters takes six bytes of JSON.</summary>
    public const int MostBytes = 2_000_000;

    public static readonly Refusal TooLarge =
        new(StatusCodes.Status413PayloadTooLarge, $"the request is larger than the limit of {MostBytes / 1_000_000} MB.");

    /// <summary>128 random bits. Without them, any user of this machine could reach the port.</summary>
    public string Token { get; } = RandomNumberGenerator.GetHexString(32, lowercase: true);

    /// <summary>Null if the request may pass.</summary>
    public Refusal? Check(HttpRequest request, int port)
    {
        const int UsualPort = 80;

        // A foreign site can make its own name lead to this machine, but a browser then sends that name as the host.
        if (request.Host.Host is not ("127.0.0.1" or "localhost") || (request.Host.Port ?? UsualPort) != port)
            return new(StatusCodes.Status403Forbidden, "the header Host is not this server's.");

        // A browser names the page that makes a request. Other clients name none.
        if (request.Headers.Origin is { Count: > 0 } origin && origin != $"http://{request.Host.Value}")
            return new(StatusCodes.Status403Forbidden, "the header Origin is another page's.");
        if (!CryptographicOperations.FixedTimeEquals(
            Encoding.UTF8.GetBytes(request.Query["token"].ToString()), Encoding.UTF8.GetBytes(Token)))
            return new(StatusCodes.Status403Forbidden, "the token is wrong. Open the whole address that 'ckit explore' printed.");
        if (request.Path != "/")
            return new(StatusCodes.Status404NotFound, "this server has one page, and serves no file.");
        if (!HttpMethods.IsGet(request.Method) && !HttpMethods.IsPost(request.Method))
            return new(StatusCodes.Status405MethodNotAllowed, "this server takes GET and POST.");
        return request.ContentLength > MostBytes ? TooLarge : null;
    }
}
