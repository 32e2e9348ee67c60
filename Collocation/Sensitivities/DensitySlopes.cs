using static ContinuationKit.MeshElement;

namespace ContinuationKit;

/// <summary>
/// The derivatives of ⟨h, W g⟩ by a density's parameters, from those of its transform: Σ h_j g_j ∂K̂(λ_j)/∂p over the harmonics
/// λ_j = λ + 2πij/T. The coefficients of the piecewise polynomials are exact.
/// </summary>
internal static class DensitySlopes
{
    // The first block of harmonics holds the main one of an orbit that has doubled several times. Each further block is as long
    // as all before it, and the sum is cut off at the last number.
    private const int FirstBlock = 32, MostHarmonics = 4096;

    /// <summary>The sums, and the part of their terms that the last block added.</summary>
    public static ((Complex Value, double Bulk)[] Sums, double Error) ByParameters(
        MeshGrid mesh, double period, Measure measure, int[] parameters, KernelUse[] uses, Complex lambda, double tolerance)
    {
        var pairs = Array.ConvertAll(uses, use => (H: new Pieces(mesh, use.H), G: new Pieces(mesh, use.G)));
        var sums = new (Complex Value, double Bulk)[parameters.Length];
        double rest = 1;

        // The harmonics of real functions come in conjugate pairs.
        bool isReal = Array.TrueForAll(pairs, pair => pair.H.IsReal && pair.G.IsReal);
        for (int from = 0, to = Math.Min(FirstBlock, mesh.Intervals); rest > tolerance && from < MostHarmonics;
            from = to, to *= 2)
        {
            double[] before = Array.ConvertAll(sums, sum => sum.Bulk);
            for (int j = isReal ? from : -to; j < to; j = j + 1 == -from ? from : j + 1)
            {
                var (exponent, product, size) = (lambda * period + new Complex(0, Math.Tau * j), Complex.Zero, 0.0);
                foreach (var (h, g) in pairs)
                {
                    var term = h.Transform(-exponent) * g.Transform(exponent);
                    (product, size) = (product + term, size + term.Magnitude);
                }
                for (int e = 0; e < sums.Length; e++)
                {
                    var slope = measure.TransformByParameter(exponent / period, parameters[e]);
                    int copies = isReal && exponent != 0 ? 2 : 1;
                    sums[e].Value += isReal ? copies * (product * slope).Real : product * slope;
                    sums[e].Bulk += copies * size * slope.Magnitude;
                }
            }
            rest = 0;
            for (int e = 0; e < sums.Length; e++)
                rest = sums[e].Bulk > 0 ? Math.Max(rest, 1 - before[e] / sums[e].Bulk) : rest;
        }
        return (sums, rest);
    }

    // A function on a mesh, by the Legendre moments of its real and its imaginary part in each interval.
    private sealed class Pieces
    {
        private readonly Piece[] real, imaginary;

        public Pieces(MeshGrid mesh, Complex[] g)
        {
            double[] split = Twist.Split(g, 2);
            Piece[] Part(int part) => !mesh.Part(split, part).ContainsAnyExcept(0.0) ? [] : Vectors.Tabulate(mesh.Intervals, l =>
                new Piece(mesh.Breaks[l], mesh.Breaks[l + 1], Vectors.Tabulate(Order,
                    d => mesh.Width(l) / (2 * d + 1) * Dot(Analysis, d, mesh.Part(split, part)[(l * Order)..])))
                { Mass = 0 });
            (real, imaginary) = (Part(0), Part(1));
        }

        public bool IsReal => imaginary.Length == 0;

        // ∫ g e^(−νs) ds over the period.
        public Complex Transform(Complex nu) => Sum(real, nu) + Complex.ImaginaryOne * Sum(imaginary, nu);

        private static Complex Sum(Piece[] pieces, Complex nu)
        {
            Complex sum = 0;
            foreach (var piece in pieces)
                sum += piece.Transform(nu).Value;
            return sum;
        }
    }
}
