namespace ContinuationKit;

/// <summary>Places mesh points: on the kinks, and elsewhere so that every interval has the same error.</summary>
internal static class MeshDesign
{
    // As a part of the period.
    private const double WidestInterval = 0.2;

    // The estimate holds only for modest changes of the width. Where a loop is at rest, it has no error to misjudge.
    private const double LeastShare = 0.4, LeastOfLoop = 0.1, MostShare = 5;

    // A width exceeds a neighbour's by at most the first factor, plus the second part of its own old one. A neighbour whose
    // error is below the third part of the aim asks nothing.
    private const double Grading = 1.1, OfOwn = 0.3, Idle = 1e-3;

    // An excess of this part of an interval is not worth another.
    private const double Excess = 0.05;

    // A point moves to a kink within the first part of the interval. Points nearer than the second are one.
    private const double Movable = 0.3, Same = 1e-12;

    /// <summary>How many new intervals each old one deserves, given its error over the aim.</summary>
    public static double[] Shares(MeshGrid mesh, double[] ratios, bool isLoop = false)
    {
        int count = ratios.Length;
        double[] shares = new double[count], widths = new double[count];
        for (int l = 0; l < count; l++)
        {
            double share = double.IsNaN(ratios[l])
                ? 2
                : Math.Clamp(Math.Pow(ratios[l], 1.0 / MeshElement.Order), isLoop ? LeastOfLoop : LeastShare, MostShare);
            widths[l] = Math.Min(mesh.Width(l) / share, WidestInterval);
        }

        // Graded, since a front moves in a step, and an estimate may be small by chance. An interval that is short only
        // because it lies between kinks asks nothing of its neighbours.
        for (int l = 0; l < count; l++)
        {
            double width = widths[l];
            foreach (int other in (ReadOnlySpan<int>)[(l + 1) % count, (l + count - 1) % count])
                if (ratios[other] > Idle)
                    width = Math.Min(width, Grading * widths[other] + OfOwn * mesh.Width(l));
            shares[l] = mesh.Width(l) / width;
        }
        return shares;
    }

    public static MeshGrid Equidistribute(MeshGrid mesh, double[] shares, List<Kink> kinks)
    {
        double[] cumulative = new double[shares.Length + 1];
        for (int l = 0; l < shares.Length; l++)
            cumulative[l + 1] = cumulative[l] + shares[l];

        List<double> breaks = [0];
        double from = 0;
        for (int k = 0, l = 0; k <= kinks.Count; k++)
        {
            double end = k < kinks.Count ? kinks[k].Phase : 1;
            int holder = Math.Min(mesh.Find(end), shares.Length - 1);
            double to = cumulative[holder] + shares[holder] * (end - mesh.Breaks[holder]) / mesh.Width(holder);
            for (int part = 1, parts = (int)Math.Ceiling(to - from - Excess); part < parts; part++)
            {
                double level = from + (to - from) * part / parts;
                while (cumulative[l + 1] < level)
                    l++;
                breaks.Add(mesh.Breaks[l] + mesh.Width(l) * (level - cumulative[l]) / shares[l]);
            }
            breaks.Add(end);
            from = to;
        }
        return new([.. breaks]);
    }

    /// <summary>
    /// The mesh with a point on each kink: its nearest one moved there if that is close and free, else a new one.
    /// </summary>
    public static MeshGrid Snap(MeshGrid mesh, List<Kink> kinks)
    {
        List<double> breaks = [.. mesh.Breaks];
        bool[] taken = new bool[breaks.Count];
        taken[0] = taken[^1] = true;
        foreach (var kink in kinks)
        {
            int nearest = Nearest(mesh, kink.Phase);
            double miss = Math.Abs(mesh.Breaks[nearest] - kink.Phase);
            if (taken[nearest] || miss > Movable * mesh.Width(mesh.Find(kink.Phase)))
                breaks.Add(kink.Phase);
            else
                (breaks[nearest], taken[nearest]) = (kink.Phase, true);
        }
        breaks.Sort();
        for (int l = breaks.Count - 1; l > 0; l--)
            if (!(breaks[l] > breaks[l - 1] + Same))
                breaks.RemoveAt(l);
        return new([.. breaks]);
    }

    /// <summary>The index of the mesh point nearest to a phase.</summary>
    public static int Nearest(MeshGrid mesh, double s)
    {
        int l = mesh.Find(s);
        return s - mesh.Breaks[l] < mesh.Breaks[l + 1] - s ? l : l + 1;
    }
}
