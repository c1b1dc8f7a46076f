using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Wilks.Tables;

/// <summary>
/// Numbers the hashes of <see cref="Identities"/> in the order in which they first come. A Dictionary misses the cache two or
/// three times for each new person, which was a third of the time for a long table. Here a hash has one place, which can be fetched ahead.
/// </summary>
internal sealed class HashIndex
{
    // Linear probing, from the place that a hash's middle bits give. No hash is 0.
    private Slot[] slots = new Slot[16];

    public int Count { get; private set; }

    /// <summary>A hash that is new gets the number that Count had.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NumberOf(ulong hash)
    {
        ref Slot slot = ref Find(hash);
        return slot.Hash == 0 ? Add(ref slot, hash) : slot.Number;
    }

    /// <summary>Says that a hash will soon be asked for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe void Expect(ulong hash)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(Unsafe.AsPointer(ref slots[Home(hash)]));
        }
    }

    private int Home(ulong hash) => (int)(((ulong)(uint)(hash >> 1) * (uint)slots.Length) >> 32);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Slot Find(ulong hash)
    {
        int place = Home(hash);
        while (slots[place].Hash != hash && slots[place].Hash != 0)
        {
            place = (place + 1) & (slots.Length - 1);
        }

        return ref slots[place];
    }

    private int Add(ref Slot empty, ulong hash)
    {
        empty = new Slot(hash, Count++);
        if (Count > slots.Length / 4 * 3)
        {
            Grow();
        }

        return Count - 1;
    }

    private void Grow()
    {
        (Slot[] old, slots) = (slots, new Slot[2 * slots.Length]);
        foreach (Slot slot in old)
        {
            if (slot.Hash != 0)
            {
                Find(slot.Hash) = slot;
            }
        }
    }

    [System.Runtime.InteropServices.StructLayout(System.Runtime.InteropServices.LayoutKind.Sequential, Pack = sizeof(int))]
    private readonly record struct Slot(ulong Hash, int Number);
}
