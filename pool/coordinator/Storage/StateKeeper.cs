namespace FcrController.Pool.Storage;

/// <summary>Saves the coordinator's state whenever it has changed. The coordinator never waits for the disk.</summary>
internal sealed class StateKeeper(Coordinator pool)
{
    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(250);

    private readonly Lock saving = new();
    private long savedRevision;

    public async Task RunAsync(CancellationToken stopping)
    {
        while (!stopping.IsCancellationRequested)
        {
            await Task.Delay(LookEvery, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            SaveChanges();
        }
    }

    /// <summary>False if the state could not be saved. It is then tried again.</summary>
    public bool SaveChanges()
    {
        lock (saving)
        {
            long revision;
            byte[] json;
            lock (pool.Turn)
            {
                revision = pool.Revision;
                if (revision == savedRevision)
                {
                    return true;
                }

                json = pool.State.ToJson();
            }

            try
            {
                SavedState.Save(pool.Settings.Storage.Directory, json);
                savedRevision = revision;
                pool.Alarms.Set(PoolAlarms.StateNotSaved, false);
                return true;
            }
            catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
            {
                pool.Alarms.Set(PoolAlarms.StateNotSaved, true, problem.Message);
                return false;
            }
        }
    }
}
