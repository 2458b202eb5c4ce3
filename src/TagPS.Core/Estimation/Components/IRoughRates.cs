using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>Rates read straight off the data, from which the search for a maximum starts.</summary>
internal interface IRoughRates
{
    /// <param name="data">The vector of all data.</param>
    void Load(ReadOnlySpan<double> data);

    double Of(RateKind kind);
}
