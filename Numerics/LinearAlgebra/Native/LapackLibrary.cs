using System.Runtime.InteropServices;

namespace ContinuationKit;

/// <summary>
/// A loaded LAPACK library: whose it is, and the settings that make it safe and reproducible. It is held to one thread, since
/// branches already run side by side, and a threaded OpenBLAS that is called from several threads crawls or overflows a stack.
/// </summary>
internal sealed unsafe class LapackLibrary
{
    private static readonly Lock Gate = new();

    // MKL and OpenMP keep the number of threads for each calling thread.
    [ThreadStatic]
    private static LapackLibrary? confinedOnThisThread;

    private readonly nint handle;
    private readonly string path;
    private readonly delegate* unmanaged<int, void> setThreads;
    private readonly bool needsLock;

    private LapackLibrary(nint handle, string path)
    {
        this.handle = handle;
        this.path = path;
        if (Symbol("MKL_Get_Version_String") is not 0 and var version)
        {
            CheckMkl(version);
            ConfigureMkl();
            setThreads = (delegate* unmanaged<int, void>)Symbol("MKL_Set_Num_Threads_Local");
            byte* text = stackalloc byte[256];
            ((delegate* unmanaged<byte*, int, void>)version)(text, 255);
            (Name, Description) = ("mkl", $"{Marshal.PtrToStringUTF8((nint)text)?.Trim()}, from {path}");
        }
        else if (Symbol("openblas_get_config") is not 0 and var configuration)
        {
            setThreads = (delegate* unmanaged<int, void>)Symbol("openblas_set_num_threads");

            // A build without threads may also have been built without the locks on its buffers.
            needsLock = Symbol("openblas_get_parallel") is not 0 and var parallel && ((delegate* unmanaged<int>)parallel)() == 0;
            nint text = ((delegate* unmanaged<nint>)configuration)();
            (Name, Description) = ("openblas", $"{Marshal.PtrToStringUTF8(text)?.Trim()}, from {path}");
        }
        else
        {
            (Name, Description) = ("lapack", $"LAPACK, from {path}");
        }
    }

    public string Name { get; }

    public string Description { get; }

    /// <summary>Loads a file, or a name that the system's loader knows. Null if there is no such library.</summary>
    /// <exception cref="InputException">The file is there, but cannot be loaded.</exception>
    public static LapackLibrary? Open(string path)
    {
        bool isFile = Path.IsPathRooted(path);
        if (isFile && !File.Exists(path)) return null;
        try
        {
            if ((isFile ? path : LibraryFile.Find(path, LibraryFile.LoaderFolders)) is { } file && LibraryFile.IsCutShort(file))
                throw new InputException($"{file}: the library is cut short. Install it again.");
            if (isFile) return new LapackLibrary(NativeLibrary.Load(path), path);
            return NativeLibrary.TryLoad(path, out nint found) ? new LapackLibrary(found, path) : null;
        }
        catch (Exception error) when (error is DllNotFoundException or BadImageFormatException or IOException
            or UnauthorizedAccessException)
        {
            // The loader's own reason is the last line; the rest is advice on debugging .NET.
            string reason = error.Message.Trim().Split('\n')[^1].Replace($"{path}: ", "", StringComparison.Ordinal).TrimEnd('.');
            throw new InputException($"{path}: cannot load the library: {reason}. Name a LAPACK library built for this machine.");
        }
    }

    /// <summary>The address of a Fortran routine.</summary>
    public nint Routine(string name) => OptionalRoutine(name) is not 0 and var address
        ? address
        : throw new InputException($"{path}: the library has no routine {name}. Name one that holds both LAPACK and BLAS.");

    /// <summary>The address of a Fortran routine that the built-in code can stand in for, or 0.</summary>
    public nint OptionalRoutine(string name) => Symbol(name + "_", name);

    /// <summary>Prepares this thread for a call. Dispose of the result after it.</summary>
    public Turn Enter()
    {
        if (confinedOnThisThread != this && setThreads != null)
        {
            lock (Gate) setThreads(1);
            confinedOnThisThread = this;
        }
        if (needsLock) Gate.Enter();
        return new Turn(needsLock);
    }

    private void CheckMkl(nint symbol)
    {
        try
        {
            if (LibraryFile.Holding(symbol) is { } runtime)
                MklInstallation.Check(runtime, Environment.GetEnvironmentVariable("MKL_INTERFACE_LAYER"));
        }
        catch (InputException)
        {
            // While it is loaded, the loader gives it for the name of any other installation's runtime.
            NativeLibrary.Free(handle);
            throw;
        }
    }

    /// <summary>Both settings must come before any other call. MKL ignores them if the process has already used it.</summary>
    private void ConfigureMkl()
    {
        const int SequentialLayer = 1, ReproducibleOnThisProcessor = 2;

        // The threaded layer needs an OpenMP runtime, and ends the process if that is missing.
        if (Symbol("MKL_Set_Threading_Layer") is not 0 and var setLayer)
            _ = ((delegate* unmanaged<int, int>)setLayer)(SequentialLayer);

        // Otherwise the last bits depend on where the arrays lie in memory.
        bool userChose = Environment.GetEnvironmentVariable("MKL_CBWR") is not null;
        if (!userChose && Symbol("MKL_CBWR_Set", "mkl_serv_cbwr_set") is not 0 and var setBranch)
            _ = ((delegate* unmanaged<int, int>)setBranch)(ReproducibleOnThisProcessor);
    }

    /// <summary>The address of the first of these symbols that the library has, or 0.</summary>
    private nint Symbol(params ReadOnlySpan<string> names)
    {
        foreach (string name in names)
            if (NativeLibrary.TryGetExport(handle, name, out nint address)) return address;
        return 0;
    }

    /// <summary>One thread's use of the library.</summary>
    public readonly ref struct Turn(bool holdsLock)
    {
        public void Dispose()
        {
            if (holdsLock) Gate.Exit();
        }
    }
}
