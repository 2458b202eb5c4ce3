using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>
/// What a maximum says about each quantity: its value, its status, and its error from the observed information.
/// </summary>
internal sealed class Uncertainty
{
    private readonly Plan plan;
    private readonly Likelihood likelihood;
    private readonly Sweep expected;
    private readonly Sweep observed;
    private readonly bool[] free;
    private readonly bool[] atBound;
    private readonly double[] expectedNull;
    private readonly double[] observedNull;

    /// <summary>The coefficients of the sums and trends that have run off to a bound.</summary>
    private readonly bool[] ranOff;
    private readonly bool hasLinks;
    private readonly CeilingDrift ceiling;
    private readonly FlatRidges ridges;
    private bool isOrdinary;

    public Uncertainty(Plan plan, Likelihood likelihood)
    {
        this.plan = plan;
        this.likelihood = likelihood;
        var size = plan.Parameters.Length;
        expected = new Sweep(size);
        observed = new Sweep(size);
        Covariance = new SquareMatrix(size);
        free = new bool[size];
        atBound = new bool[size];
        expectedNull = new double[size];
        observedNull = new double[size];
        ranOff = new bool[size];
        ceiling = new CeilingDrift(plan, likelihood);
        ridges = new FlatRidges(plan, likelihood);
        hasLinks = Array.Exists(plan.Parameters, parameter => parameter.Role != ParameterRole.Rate);
    }

    /// <summary>Conditional on the parameters at a bound.</summary>
    public SquareMatrix Covariance { get; }

    /// <summary>Whether some sum or trend has put a rate at a bound.</summary>
    public bool HasRunOff => ranOff.AsSpan().Contains(true);

    /// <summary>
    /// The usual case, straight after a climb: nothing is at a bound, and the information that the climb left behind is
    /// well conditioned and of the design's rank.
    /// </summary>
    public bool TryOrdinary(ReadOnlySpan<double> point)
    {
        if (MarkBounds(point))
        {
            return false;
        }
        Array.Clear(ranOff);
        ceiling.Clear();
        ridges.Clear();
        Array.Fill(free, true);
        observed.Run(likelihood.Information, free, 1e-3, 0.1);
        if (observed.Rank != plan.Structure.Rank)
        {
            return false;
        }
        Finish(point, ordinary: true);
        return true;
    }

    /// <summary>The general case, which also finds what these particular counts leave undetermined.</summary>
    public void Compute(ReadOnlySpan<double> point)
    {
        var anyAtBound = MarkBounds(point);
        ceiling.Mark(point);
        if (hasLinks)
        {
            HoldRunOff(point, anyAtBound);
        }
        likelihood.Evaluate(point);
        likelihood.Differentiate(InformationKind.Expected);
        for (var i = 0; i < free.Length; i++)
        {
            // A parameter that rests on a bound without pressing on it may be there by chance, on a ridge.
            free[i] =
                !atBound[i]
                || (Math.Abs(likelihood.Gradient[i]) < TapeEvaluator.Flat && point[i] < FreeParameter.Ceiling);
        }
        expected.Run(likelihood.Information, free, 1e-11, 1e-9);
        expected.NullDirection(expectedNull);
        for (var i = 0; i < free.Length; i++)
        {
            free[i] = expected.Swept[i] && (!atBound[i] || expected.Moves(likelihood.Tape, i + 1, expectedNull));
        }
        likelihood.Differentiate(InformationKind.Observed);
        observed.Run(likelihood.Information, free, 1e-11, 1e-9);
        observed.NullDirection(observedNull);
        Finish(point, ordinary: false);
        ceiling.Follow(point, Covariance);
        ridges.Find(point, Covariance);
        likelihood.Tape.ReleaseLinks();
    }

    /// <summary>
    /// A quantity of the plan. The value is NaN if it is confounded or rests on the search's ceiling, and the error NaN
    /// unless it is estimated or derived.
    /// </summary>
    public (double Value, double StandardError, string Status) Of(int q)
    {
        var quantity = plan.Quantities[q];
        var slot = plan.QuantitySlots[q];
        var tape = likelihood.Tape;
        var value = tape.Values[slot];
        if (quantity.Formula.IsKnown)
        {
            return (value, double.NaN, EstimateStatus.Fixed);
        }
        if (plan.Structure.Confounded[q] || IsUndetermined(slot))
        {
            // A coefficient that has gone to infinity has no value either, but for another reason.
            var isInfinite = !plan.Structure.Confounded[q] && quantity.FreeIndex >= 0 && ranOff[quantity.FreeIndex];
            return (double.NaN, double.NaN, isInfinite ? EstimateStatus.AtBound : EstimateStatus.Confounded);
        }
        if (RestsOnCeiling(q))
        {
            var isUnlimited = ceiling.Holds(quantity.FreeIndex)
                ? !ceiling.IsFlat(quantity.FreeIndex)
                : quantity.IsLinked && HasLinkAtCeiling(slot);
            return (double.NaN, double.NaN, isUnlimited ? EstimateStatus.AtBound : EstimateStatus.Confounded);
        }
        if (likelihood.Barrier > 0 && Math.Abs(quantity.Upper - value) < 1e-5)
        {
            // Only the barrier has kept it off its bound.
            return (quantity.Upper, double.NaN, EstimateStatus.AtBound);
        }
        var variance = tape.Covariance(slot, slot, Covariance);
        return variance > 0 && double.IsFinite(value + variance)
            ? (value, Math.Sqrt(variance), quantity.IsDerived ? EstimateStatus.Derived : EstimateStatus.Estimated)
            : (value + 0.0, double.NaN, EstimateStatus.AtBound);
    }

    /// <summary>Whether a quantity's value is only a matter of where the search stops.</summary>
    public bool RestsOnCeiling(int q)
    {
        var slot = plan.QuantitySlots[q];
        return !isOrdinary
            && (
                HasLinkAtCeiling(slot)
                || (ceiling.Any && ceiling.Moves(slot, likelihood.Tape.Covariance(slot, slot, Covariance)))
            );
    }

    private bool HasLinkAtCeiling(int slot) =>
        hasLinks && (likelihood.Tape.LinksBeneath(slot) & HeldLinks.AtCeiling) != 0 && HasRunOff;

    private bool IsUndetermined(int slot) =>
        !isOrdinary
        && (
            expected.Moves(likelihood.Tape, slot, expectedNull)
            || observed.Moves(likelihood.Tape, slot, observedNull)
            || ridges.Moves(slot, Covariance)
        );

    /// <summary>
    /// Holds the rates that have gone to a bound of their link, and marks the coefficients behind them.
    /// </summary>
    private void HoldRunOff(ReadOnlySpan<double> point, bool anyAtBound)
    {
        var top = likelihood.Evaluate(point);
        likelihood.Differentiate(InformationKind.Expected);
        Array.Clear(ranOff);
        likelihood.Tape.HoldLinksAtBounds(likelihood.Sensitivities, ranOff);
        if (!HasRunOff)
        {
            return;
        }
        // The far end of a steep trend is tiny too, but its coefficients are well determined.
        Array.Fill(free, true);
        expected.Run(likelihood.Information, free, 1e-7, 1e-3);
        if ((expected.Rank >= plan.Structure.Rank && !anyAtBound) || likelihood.Evaluate(point) < top - 1e-3)
        {
            Array.Clear(ranOff);
            likelihood.Tape.ReleaseLinks();
        }
        for (var i = 0; i < ranOff.Length; i++)
        {
            // When the base group runs off, the effects of the others run the other way. Where the search stopped them
            // says nothing.
            ranOff[i] = AnyRanOff(plan.Parameters[i].Kind);
            atBound[i] &= !ranOff[i];
        }
    }

    private bool AnyRanOff(RateKind kind)
    {
        for (var i = 0; i < ranOff.Length; i++)
        {
            if (ranOff[i] && plan.Parameters[i].Kind == kind)
            {
                return true;
            }
        }
        return false;
    }

    private bool MarkBounds(ReadOnlySpan<double> point)
    {
        var any = false;
        for (var i = 0; i < point.Length; i++)
        {
            any |= atBound[i] = point[i] <= plan.Parameters[i].Lower || point[i] >= plan.Parameters[i].Upper;
        }
        return any;
    }

    private void Finish(ReadOnlySpan<double> point, bool ordinary)
    {
        isOrdinary = ordinary;
        observed.Invert(Covariance);
        likelihood.EvaluateQuantities(point);
    }
}
