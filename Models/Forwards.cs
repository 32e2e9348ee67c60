using System.Runtime.CompilerServices;
using ContinuationKit;

// Programs and plugins that were compiled against version 0.1.0 look for these types in this assembly.
[assembly: TypeForwardedTo(typeof(InputException))]
[assembly: TypeForwardedTo(typeof(ComputationException))]
