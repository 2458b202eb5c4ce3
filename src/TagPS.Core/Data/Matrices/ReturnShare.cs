namespace TagPS.Data;

/// <summary>
/// No real study gets nearly all of its tags back. Where it seems to, the animals that were never seen again are
/// missing.
/// </summary>
internal static class ReturnShare
{
    public static bool IsSuspect(long returned, long tagged) => tagged > 0 && returned >= 0.9 * tagged;

    public static string Describe(long returned, long tagged) =>
        returned >= tagged
            ? $"every tag came back (all {Words.Count(tagged)})"
            : $"nearly all tags came back ({Words.Count(returned)} of {Words.Count(tagged)})";
}
