namespace FcrController.Board;

/// <summary>A queue between threads that never makes the writer wait: when it is full, the oldest item goes.</summary>
internal sealed class BoundedQueue(int capacity)
{
    private readonly object?[] items = new object[capacity];
    private int first;

    public int Count { get; private set; }

    private bool IsFull => Count == items.Length;

    /// <summary>Items pushed out so far.</summary>
    public int Dropped { get; private set; }

    public void Add(object item)
    {
        lock (items)
        {
            if (IsFull)
            {
                RemoveFirst();
                Dropped++;
            }

            items[(first + Count) % items.Length] = item;
            Count++;
        }
    }

    /// <summary>The oldest item, which stays until it is removed; null if there is none.</summary>
    public object? Peek()
    {
        if (Count == 0)
        {
            return null;
        }

        lock (items)
        {
            return items[first];
        }
    }

    /// <summary>Removes what <see cref="Peek"/> gave, unless that has been pushed out since.</summary>
    public void Remove(object item)
    {
        lock (items)
        {
            if (items[first] == item)
            {
                RemoveFirst();
            }
        }
    }

    private void RemoveFirst()
    {
        items[first] = null;
        first = (first + 1) % items.Length;
        Count--;
    }
}
