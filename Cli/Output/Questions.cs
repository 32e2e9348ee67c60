namespace ContinuationKit;

/// <summary>What --sensitivities and --phase-response ask of every listed point. Making one checks them.</summary>
internal sealed class Questions
{
    private readonly bool sensitivities;
    private readonly int? responses;

    public Questions(Arguments arguments)
    {
        (sensitivities, responses) = (arguments.Has(Flag.Sensitivities), arguments[Flag.PhaseResponse]?.Integer(least: 1));
        if (responses > PhaseResponse.MostSamples)
            throw arguments[Flag.PhaseResponse]!.Fault($"give at most {PhaseResponse.MostSamples} values.");
    }

    public Summary Answer(Result result, Summary summary, CancellationToken interruption)
    {
        if (!sensitivities && responses is null)
            return summary;
        var options = OptionsOf(result.Value) with { Cancellation = interruption };
        summary = sensitivities ? summary.WithSensitivities(options) : summary;
        return responses is { } count ? summary.WithPhaseResponses(count, options) : summary;
    }

    /// <summary>The tolerance and the back end of the run that gave a result.</summary>
    public static ContinuationOptions OptionsOf(object result) =>
        result is Diagram diagram ? diagram.Options with { Cancellation = default } : new ContinuationOptions();
}
