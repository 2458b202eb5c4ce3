namespace TagPS.Files;

/// <summary>
/// The unit that the header of a column of ages gives, as in "Age (months)". Models go by whole years of age.
/// </summary>
/// <param name="InYear">How many of the unit make a year.</param>
internal readonly record struct AgeUnit(int InYear)
{
    public static AgeUnit Years => new(1);

    public static AgeUnit Of(string header)
    {
        var words = HeaderWords.Split(header);
        bool Says(params string[] units) => words.Exists(units.Contains);
        if (Says("year", "years", "yr", "yrs"))
        {
            return Years;
        }

        if (Says("month", "months", "mo", "mos", "mths"))
        {
            return new AgeUnit(12);
        }
        if (Says("week", "weeks", "wk", "wks"))
        {
            return new AgeUnit(52);
        }
        return Says("day", "days") ? new AgeUnit(365) : Years;
    }

    /// <summary>The years that the animal has completed; null if the text is not an age.</summary>
    public (int Age, bool IsOpen)? Parse(string text) =>
        CellReader.ParseAge(text) is var (age, isOpen) ? (age / InYear, isOpen) : null;
}
