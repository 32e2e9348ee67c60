using System.Runtime.CompilerServices;
using static ContinuationKit.Octet;

namespace ContinuationKit;

/// <summary>Kernels for a matrix of order 8, stored by columns.</summary>
internal static unsafe class Tile
{
    public const int Order = Count, Size = Order * Order;

    // The eight entries from Order − k on are the k-th unit vector.
    private static ReadOnlySpan<double> Units => [0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0];

    /// <summary>A x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Octet Times(double* a, double* x)
    {
        Octet even = x[0] * At(a), odd = x[1] * At(a + Order);
        even = even.Plus(x[2], At(a + 2 * Order));
        odd = odd.Plus(x[3], At(a + 3 * Order));
        even = even.Plus(x[4], At(a + 4 * Order));
        odd = odd.Plus(x[5], At(a + 5 * Order));
        even = even.Plus(x[6], At(a + 6 * Order));
        odd = odd.Plus(x[7], At(a + 7 * Order));
        return even + odd;
    }

    /// <summary>
    /// Inverts some tiles that lie a stride apart, by Gauss and Jordan's method with no pivoting. They take each step
    /// together, so that one need not wait for its own division.
    /// </summary>
    public static void Invert(double* first, int count, nint stride)
    {
        for (int k = 0; k < Order; k++)
        {
            Octet unit = At(Units, Order - k), others = All(1) - unit;
            double* a = first;
            for (int tile = 0; tile < count; tile++, a += stride)
            {
                var column = 1 / a[k * Order + k] * (unit - others * At(a + k * Order));
                Sweep(a, k, column, others);
                Sweep(a + 2 * Order, k, column, others);
                Sweep(a + 4 * Order, k, column, others);
                Sweep(a + 6 * Order, k, column, others);
                column.Store(a + k * Order);
            }
        }
    }

    // One step of the inversion, in two neighbouring columns.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Sweep(double* a, int k, Octet column, Octet others)
    {
        (others * At(a)).Plus(a[k], column).Store(a);
        (others * At(a + Order)).Plus(a[Order + k], column).Store(a + Order);
    }
}
