// Fixtures run side by side, so that all cores work. One is marked NonParallelizable if it changes what belongs to the whole
// process, loads a native library, or starts other processes: a child briefly holds every file that is open at its start.
[assembly: Parallelizable(ParallelScope.Fixtures)]
