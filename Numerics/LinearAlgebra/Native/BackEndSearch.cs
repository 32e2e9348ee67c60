using MathNet.Numerics;
using MathNet.Numerics.Providers.LinearAlgebra;

namespace ContinuationKit;

/// <summary>Finds a library, by its name, path or folder or as the best that is installed, and returns it if it works.</summary>
internal static class BackEndSearch
{
    private const string MklProvider =
        "MathNet.Numerics.Providers.MKL.LinearAlgebra.MklLinearAlgebraControl, MathNet.Numerics.Providers.MKL";

    // The newest first. Only an installation for developers has the name without a version.
    private static string[] MklFiles =>
        OperatingSystem.IsWindows() ? ["mkl_rt.3.dll", "mkl_rt.2.dll", "mkl_rt.1.dll", "mkl_rt.dll"]
        : OperatingSystem.IsMacOS() ? ["libmkl_rt.2.dylib", "libmkl_rt.dylib"]
        : ["libmkl_rt.so.3", "libmkl_rt.so.2", "libmkl_rt.so.1", "libmkl_rt.so"];

    private static string[] OpenBlasFiles =>
        OperatingSystem.IsWindows() ? ["libopenblas.dll", "openblas.dll"]
        : OperatingSystem.IsMacOS() ? ["libopenblas.0.dylib", "libopenblas.dylib"]
        : ["libopenblasp.so.0", "libopenblas.so.0", "libopenblas.so"];

    /// <summary>The first that works of MKL's runtime, MathNet's MKL provider, OpenBLAS and the built-in code.</summary>
    public static IBackEnd Best()
    {
        var faults = new List<string>();
        return Mkl(faults) ?? OpenBlas(faults) ?? new ManagedBackEnd([.. faults]);
    }

    /// <exception cref="InputException">The library is missing or does not work.</exception>
    public static IBackEnd Named(string nameOrPath)
    {
        var faults = new List<string>();
        (IBackEnd? found, string absence) = nameOrPath.ToLowerInvariant() switch
        {
            "mkl" => (Mkl(faults),
                "Intel MKL was not found. Give the folder that it is installed in, set MKLROOT to that, or choose 'auto'."),
            "openblas" => (OpenBlas(faults),
                "OpenBLAS was not found. Install it, give the path of its library, or choose 'auto'."),
            "mathnet" => (BackEndTrial.Passed(new MathNetBackEnd(LinearAlgebraControl.Provider)), ""),
            _ when Directory.Exists(nameOrPath) => (
                FirstWorking([.. Under(nameOrPath, MklFiles), .. Under(nameOrPath, OpenBlasFiles)], faults),
                $"{nameOrPath}: neither MKL nor OpenBLAS is in this folder or in its 'lib'. " +
                "Give the folder that one is installed in, or the path of a LAPACK library."),
            _ => (FirstWorking([File.Exists(nameOrPath) ? Path.GetFullPath(nameOrPath) : nameOrPath], faults),
                $"no linear algebra library '{nameOrPath}'. Choose auto, mkl, openblas, mathnet or managed, " +
                "or give the path of a LAPACK library."),
        };
        return found ?? throw new InputException(faults.Count > 0 ? faults[0] : absence);
    }

    private static IBackEnd? Mkl(List<string> faults)
    {
        string oneApi = OperatingSystem.IsWindows()
            ? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.ProgramFilesX86), "Intel", "oneAPI")
            : "/opt/intel/oneapi";
        var paths = Candidates(MklFiles, Environment.GetEnvironmentVariable("MKLROOT"), Path.Combine(oneApi, "mkl", "latest"));
        return FirstWorking(paths, faults) ?? MklThroughMathNet(faults);
    }

    private static IBackEnd? OpenBlas(List<string> faults) =>
        FirstWorking(Candidates(OpenBlasFiles, null, "/opt/homebrew/opt/openblas", "/usr/local/opt/openblas"), faults);

    /// <summary>MathNet turns to MKL by itself, if the application references that provider and its native package.</summary>
    private static IBackEnd? MklThroughMathNet(List<string> faults)
    {
        if (Type.GetType(MklProvider, throwOnError: false) is null) return null;
        try
        {
            var backEnd = new MathNetBackEnd(LinearAlgebraControl.Provider);
            if (backEnd.Name != "mkl")
                throw new InputException("MathNet's MKL provider is not in use. Reference its native package too.");

            // The provider takes its number of threads from this setting, and from no other.
            Control.MaxDegreeOfParallelism = 1;
            return BackEndTrial.Passed(backEnd);
        }
        catch (InputException error)
        {
            faults.Add(error.Message);
            return null;
        }
    }

    /// <summary>The given root first, then the system's loader, then conda, then the usual places.</summary>
    private static List<string> Candidates(string[] files, string? root, params string[] usualRoots)
    {
        List<string> paths = [.. Under(root, files), .. files];
        paths.AddRange(Under(Environment.GetEnvironmentVariable("CONDA_PREFIX"), files));
        foreach (string usual in usualRoots) paths.AddRange(Under(usual, files));
        return paths;
    }

    private static IEnumerable<string> Under(string? root, string[] files)
    {
        if (!Directory.Exists(root)) yield break;
        foreach (string folder in new[] { "lib", "lib/intel64", "bin", "redist/intel64", "Library/bin", "" })
            foreach (string file in files) yield return Path.GetFullPath(Path.Combine(root, folder, file));
    }

    private static IBackEnd? FirstWorking(List<string> paths, List<string> faults)
    {
        foreach (string path in paths)
        {
            try
            {
                if (path.Length > 0 && LapackLibrary.Open(path) is { } library)
                    return BackEndTrial.Passed(new LapackBackEnd(library, [.. faults]));
            }
            catch (InputException error)
            {
                faults.Add(error.Message);
            }
        }
        return null;
    }
}
