namespace TagPS;

// What is amiss with a file of saved fits.
internal static partial class FindingKind
{
    public const string SavedResultDiffers = nameof(SavedResultDiffers);
    public const string NotAtMaximum = nameof(NotAtMaximum);
}
