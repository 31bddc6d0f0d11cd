using FcrController.SelfTest;

namespace FcrController.Portable.Tests;

/// <summary>
/// Any change to what the site loop decides, sends or saves changes the digests. Pin new values only if the change was meant,
/// and see that the nanoFramework interpreter prints them too.
/// </summary>
public sealed class SelfTestTests
{
    private const string FirstDigest = "fb4f385bfa5";
    private const string SecondDigest = "e6ae552ad09";

    private readonly List<string> lines = [];

    [Fact]
    public void The_first_stage_passes_with_the_pinned_digest_and_prints_the_load()
    {
        Assert.True(new FirstStage(new Workload(inverters: 1), lines.Add).Run(), string.Join('\n', lines));
        Assert.Equal($"Stage 1 PASSED, digest {FirstDigest}", lines[^1]);
        Assert.Single(lines, line => line.StartsWith("Load: ", System.StringComparison.Ordinal));
    }

    [Fact]
    public void The_second_stage_passes_with_the_pinned_digest()
    {
        Assert.True(new SecondStage(new Rig(), lines.Add).Run(), string.Join('\n', lines));
        Assert.Equal($"Stage 2 PASSED, digest {SecondDigest}", lines[^1]);
    }

    [Fact]
    public void A_site_that_does_not_deliver_fails_with_another_digest()
    {
        var board = new Workload(inverters: 1);
        board.Plant.Inverters[0].Tripped = true;

        Assert.False(new FirstStage(board, lines.Add).Run());
        Assert.StartsWith("WRONG 49.900 Hz", lines[1]);
        Assert.StartsWith("Stage 1 FAILED", lines[^1]);
        Assert.DoesNotContain(FirstDigest, lines[^1]);
    }
}
