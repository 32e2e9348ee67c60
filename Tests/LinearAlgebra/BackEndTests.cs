using System.Reflection;
using System.Runtime.InteropServices;
using MathNet.Numerics.Providers.LinearAlgebra;

namespace ContinuationKit.Tests;

[Category("LinearAlgebra")]
[NonParallelizable]
public class BackEndTests
{
    private const int Large = LinearAlgebra.LibraryOrder;

    private DirectoryInfo folder;

    // A new instance, so that other tests do not add to its count of calls.
    internal static LinearAlgebra Chosen() =>
        new(new Lazy<IBackEnd>(Environment.GetEnvironmentVariable("CKIT_LINEAR_ALGEBRA") switch
        {
            null or "" or "auto" => BackEndSearch.Best(),
            "managed" => new ManagedBackEnd(),
            var choice => BackEndSearch.Named(choice),
        }));

    [SetUp]
    public void MakeFolder() => folder = Directory.CreateTempSubdirectory();

    [TearDown]
    public void RemoveFolder() => folder.Delete(recursive: true);

    // A folder does not say whose library it holds, so .ci/back-end states the name that it expects in a parameter of the run.
    [Test]
    public void Large_matrices_reach_the_back_end_that_was_asked_for()
    {
        var algebra = Chosen();
        Exercise(algebra, Large);
        Assert.That(LinearAlgebra.Default.Name, Is.EqualTo(TestContext.Parameters.Get("LinearAlgebra", algebra.Name)));
        Assert.That(algebra.LibraryCalls, Is.EqualTo(LinearAlgebra.Default.Name == "managed" ? 0 : 6));
    }

    [Test]
    public void Small_matrices_do_not_even_start_the_search_for_a_library()
    {
        var search = new Lazy<IBackEnd>(BackEndSearch.Best);
        var algebra = new LinearAlgebra(search);
        Exercise(algebra, Large - 1);
        const int Order = LinearAlgebra.LibraryEigenvalueOrder - 1;
        algebra.Eigenvalues(new Random(1).RealEntries(Order * Order), Order);
        Assert.That(search.IsValueCreated, Is.False);
    }

    [Test]
    public void Results_are_the_same_to_the_bit_on_any_thread_and_at_any_address([Values(13, Large + 11)] int n)
    {
        double[] expected = Exercise(LinearAlgebra.Default, n);
        var results = new double[8][];
        Parallel.For(0, 8, offset => results[offset] = Exercise(LinearAlgebra.Default, n, offset));
        Assert.That(results.Select(result => result.SequenceEqual(expected)), Is.All.True);
    }

    [Test]
    public void Work_reaches_a_MathNet_provider_and_comes_back_right()
    {
        var provider = DispatchProxy.Create<ILinearAlgebraProvider, WatchedProvider>();
        double[] results = Exercise(new LinearAlgebra(new Lazy<IBackEnd>(new MathNetBackEnd(provider))), Large);

        Assert.That(((WatchedProvider)provider).Calls, Is.EqualTo(new[]
        {
            "LUFactor", "LUSolveFactored", "LUFactor", "LUSolveFactored", "MatrixMultiplyWithUpdate", "EigenDecomp",
        }));
        Assert.That(results.Zip(Exercise(LinearAlgebra.Managed, Large), (x, y) => Math.Abs(x - y)).Max(), Is.LessThan(1e-8));
    }

    [Test]
    public void A_library_that_skips_its_work_fails_the_trial(
        [Values("LUFactor", "LUSolveFactored", "MatrixMultiplyWithUpdate", "EigenDecomp")] string routine)
    {
        var provider = DispatchProxy.Create<ILinearAlgebraProvider, WatchedProvider>();
        ((WatchedProvider)provider).Skipped = routine;
        Assert.That(() => BackEndTrial.Passed(new MathNetBackEnd(provider)), Throws.TypeOf<InputException>());
    }

    [Test]
    public void A_name_is_read_in_any_case() => Assert.That(LinearAlgebra.Load(" Managed ").Name, Is.EqualTo("managed"));

    [Test]
    public void MathNet_is_used_with_the_provider_that_it_has() =>
        Assert.That(LinearAlgebra.Load("mathnet").Description, Does.Contain(LinearAlgebraControl.Provider.ToString()));

    [Test]
    public void An_unknown_name_or_a_missing_file_is_refused([Values("openblass", "", "no/such/library.so")] string choice) =>
        AssertRefused(choice, "auto, mkl, openblas");

    [Test]
    public void A_folder_without_a_library_is_refused() => AssertRefused(folder.FullName, "path of a LAPACK library");

    [Test]
    public void A_library_is_looked_for_by_its_versioned_name_in_a_folder_and_in_its_lib([Values("", "lib")] string place)
    {
        string name = OperatingSystem.IsWindows() ? "mkl_rt.3.dll"
            : OperatingSystem.IsMacOS() ? "libmkl_rt.2.dylib"
            : "libmkl_rt.so.3";
        string path = Path.Combine(Directory.CreateDirectory(Path.Combine(folder.FullName, place)).FullName, name);
        File.WriteAllText(path, "not a library");
        AssertRefused(folder.FullName, $"{path}: cannot load");
    }

    [Test]
    public void A_file_that_is_no_library_is_refused() => AssertRefused(Save("not a library"u8.ToArray()), "cannot load");

    [Test]
    public void A_library_without_LAPACK_is_refused() => AssertRefused(OtherLibrary(), "no routine dgetrf");

    [Test]
    [Platform("Linux")]
    public void A_library_that_was_half_copied_is_refused() =>
        AssertRefused(Save(File.ReadAllBytes(OtherLibrary())[..9000]), "cut short");

    private static string OtherLibrary() =>
        Directory.GetFiles(RuntimeEnvironment.GetRuntimeDirectory(), "*System.IO.Compression.Native.*")[0];

    private static void AssertRefused(string choice, string cause) =>
        Assert.That(() => LinearAlgebra.Load(choice), Throws.TypeOf<InputException>().With.Message.Contains(cause));

    private string Save(byte[] contents)
    {
        string path = Path.Combine(folder.FullName, "library.so");
        File.WriteAllBytes(path, contents);
        return path;
    }

    /// <summary>The results of the six operations that a library does, on arrays that start at an offset.</summary>
    private static double[] Exercise(LinearAlgebra algebra, int n, int offset = 0)
    {
        var random = new Random(n);
        var pivots = new int[n];
        Span<double> a = Next(), x = Next(), product = Next();
        Span<Complex> complexA = MemoryMarshal.Cast<double, Complex>(Next()), z = MemoryMarshal.Cast<double, Complex>(Next());

        algebra.Factor(a, n, pivots);
        algebra.Solve(a, n, pivots, x, n);
        algebra.Factor(complexA, n, pivots);
        algebra.Solve(complexA, n, pivots, z, n);
        algebra.Multiply(n, n, n, 1, Next(), Next(), 1, product);
        int order = n < Large ? n : LinearAlgebra.LibraryEigenvalueOrder;
        var sizes = algebra.Eigenvalues(Entries(order * order), order).Select(value => value.Magnitude).Order();
        return [.. x, .. MemoryMarshal.Cast<Complex, double>(z), .. product, .. sizes];

        Span<double> Next() => Entries(2 * n * n);
        Span<double> Entries(int count) => new double[offset].Concat(random.RealEntries(count)).ToArray().AsSpan(offset);
    }

    /// <summary>MathNet's managed provider, with a record of what it was asked to do.</summary>
    public class WatchedProvider : DispatchProxy
    {
        public List<string> Calls { get; } = [];

        public string Skipped { get; set; }

        protected override object Invoke(MethodInfo targetMethod, object[] args)
        {
            Calls.Add(targetMethod.Name);
            return targetMethod.Name == Skipped ? null : targetMethod.Invoke(ManagedLinearAlgebraProvider.Instance, args);
        }
    }
}
