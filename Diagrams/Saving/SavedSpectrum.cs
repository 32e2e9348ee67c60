namespace ContinuationKit;

/// <summary>
/// The roots or multipliers of a saved solution. Version 0.1.0 wrote one error for all, made large enough to cover the critical
/// values, and its doubts as plain texts. Those members are still written, and stand in where the finer ones are missing.
/// </summary>
internal static class SavedSpectrum
{
    public static void Write(JsonWriter json, Spectrum spectrum) => json.Object(() =>
    {
        json.Name("real").Value(Array.ConvertAll(spectrum.Values, value => value.Real));
        json.Name("imaginary").Value(Array.ConvertAll(spectrum.Values, value => value.Imaginary));
        json.Name("margins").Value(spectrum.Margins);
        double error = spectrum.Error;
        for (int k = 0; k < spectrum.Roles.Length; k++)
            error = spectrum.Roles[k] == Role.None ? error : Math.Max(error, Math.Abs(spectrum.Margins[k]));
        json.Name("error").Value(error);
        if (Array.Exists(spectrum.Errors, own => own != error))
            json.Name("errors").Value(spectrum.Errors);
        WritePositions(json, spectrum, Role.Critical);
        WritePositions(json, spectrum, Role.Held);
        if (Array.Find(spectrum.Doubts, doubt => doubt.Kind == DoubtKind.UnknownStability) is { } unknown)
            json.Name("doubt").Value(unknown.Message);
        if (Array.Find(spectrum.Doubts, doubt => doubt.Kind != DoubtKind.UnknownStability) is { } note)
            json.Name("note").Value(note.Message);
        if (spectrum.Doubts.Length > 0)
            json.Name("doubts").List(spectrum.Doubts, doubt => SavedDoubts.Write(json, doubt));
    });

    /// <summary>From the object of a solution.</summary>
    public static Spectrum Read(JsonItem solution, SpectrumKind kind)
    {
        var item = solution["spectrum"];
        double[] real = item["real"].Numbers(), imaginary = item["imaginary"].Numbers(real.Length);
        double error = item["error"].Number;
        double[] errors = item.Optional("errors")?.Numbers(real.Length) ?? Array.ConvertAll(real, _ => error);
        var roles = new Role[real.Length];
        foreach (var role in new[] { Role.Critical, Role.Held })
            foreach (double k in item.Optional(role.Word())?.Numbers() ?? [])
                if (double.IsInteger(k) && k >= 0 && k < real.Length)
                    roles[(int)k] = role;
                else
                    throw item[role.Word()].Fault("must hold positions");

        Doubt[] Plain(JsonItem? text, DoubtKind doubtKind) => text is { } message ? [new(doubtKind, message.Text)] : [];
        var values = Vectors.Tabulate(real.Length, k => new Complex(real[k], imaginary[k]));
        return new(kind, values, item["margins"].Numbers(real.Length), errors)
        {
            Roles = roles,
            Doubts = item.Optional("doubts") is { } doubts ? Array.ConvertAll(doubts.Items, SavedDoubts.ReadOne) :
            [
                .. Plain(item.Optional("doubt"), DoubtKind.UnknownStability),
                .. Plain(item.Optional("note"), DoubtKind.Other),
                .. Plain(solution.Optional("caveat"), DoubtKind.Other),
            ],
        };
    }

    private static void WritePositions(JsonWriter json, Spectrum spectrum, Role role)
    {
        double[] positions = new double[spectrum.CountOf(role)];
        for (int k = 0, next = 0; next < positions.Length; k++)
            if (spectrum.Roles[k] == role)
                positions[next++] = k;
        if (positions.Length > 0)
            json.Name(role.Word()).Value(positions);
    }
}
