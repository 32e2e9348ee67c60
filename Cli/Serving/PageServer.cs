using System.Net;
using System.Net.Sockets;
using System.Threading.Channels;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;

namespace ContinuationKit;

/// <summary>
/// Serves an explorer on 127.0.0.1. It is Kestrel alone: ASP.NET's host would read files of settings and variables of the
/// environment, and those could make it listen elsewhere.
/// </summary>
internal sealed class PageServer : IHttpApplication<HttpContext>, IDisposable
{
    private readonly Explorer explorer;
    private readonly Guards guards = new();
    private readonly KestrelServer kestrel;
    private ListenOptions? listener;

    /// <summary>Starts to listen on a port, or with 0 on any that is free.</summary>
    /// <exception cref="InputException">The port cannot be had.</exception>
    public PageServer(Explorer explorer, int port)
    {
        this.explorer = explorer;
        var options = new KestrelServerOptions { AddServerHeader = false, Limits = { MaxRequestBodySize = Guards.MostBytes } };
        options.Listen(IPAddress.Loopback, port, own => (listener = own).Protocols = HttpProtocols.Http1);
        var sockets = new SocketTransportFactory(Options.Create(new SocketTransportOptions()), NullLoggerFactory.Instance);
        kestrel = new(Options.Create(options), sockets, NullLoggerFactory.Instance);
        try
        {
            kestrel.StartAsync(this, CancellationToken.None).GetAwaiter().GetResult();
        }
        catch (Exception fault) when (fault is IOException or SocketException)
        {
            throw new InputException($"{Flag.Port.Name} {port}: it is in use, or not allowed. Give another.", fault);
        }
    }

    /// <summary>Where the page is, with its token.</summary>
    public string Address => $"http://{listener!.IPEndPoint}/?token={guards.Token}";

    /// <summary>Closes every connection at once, which cancels what is being computed for it.</summary>
    public void Dispose() => kestrel.Dispose();

    public HttpContext CreateContext(IFeatureCollection contextFeatures) => new DefaultHttpContext(contextFeatures);

    public void DisposeContext(HttpContext context, Exception? exception) { }

    public async Task ProcessRequestAsync(HttpContext context)
    {
        var (request, response) = (context.Request, context.Response);
        response.Headers.CacheControl = "no-store";
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.XFrameOptions = "DENY";
        if (guards.Check(request, context.Connection.LocalPort) is { } refusal)
            await Refuse(response, refusal);
        else if (HttpMethods.IsGet(request.Method))
        {
            response.ContentType = "text/html; charset=utf-8";
            await response.WriteAsync(explorer.Page, context.RequestAborted);
        }
        else if (await Body(request) is { } body)
            await Answer(body, response, context.RequestAborted);
        else
            await Refuse(response, Guards.TooLarge);
    }

    private static Task Refuse(HttpResponse response, Refusal refusal)
    {
        (response.StatusCode, response.ContentType) = (refusal.Status, "text/plain; charset=utf-8");
        return response.WriteAsync(refusal.Reason);
    }

    // Null if it is too large. One that comes in chunks does not say so beforehand.
    private static async Task<string?> Body(HttpRequest request)
    {
        try
        {
            using var text = new StreamReader(request.Body);
            return await text.ReadToEndAsync();
        }
        catch (Microsoft.AspNetCore.Http.BadHttpRequestException fault) when (fault.StatusCode == Guards.TooLarge.Status)
        {
            return null;
        }
    }

    // The work has a thread of its own, so that the pool stays free to hear the request that cancels it.
    private async Task Answer(string body, HttpResponse response, CancellationToken gone)
    {
        var lines = Channel.CreateUnbounded<string>();
        void Work()
        {
            try
            {
                explorer.Answer(body, line => lines.Writer.TryWrite(line), gone);
            }
            finally
            {
                lines.Writer.Complete();
            }
        }

        new Thread(Work) { IsBackground = true }.Start();
        response.ContentType = "application/x-ndjson";
        await foreach (string line in lines.Reader.ReadAllAsync(gone))
            await response.WriteAsync(line + "\n", gone);
    }
}
