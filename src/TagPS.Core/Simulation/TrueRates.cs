using TagPS.Data;
using TagPS.Estimation;
using TagPS.Models;

namespace TagPS.Simulation;

/// <summary>Reads a scenario's truth in the terms of another model.</summary>
internal static class TrueRates
{
    /// <summary>
    /// The true value of each quantity: the truth's mean over the years, ages and groups that it covers.
    /// </summary>
    public static double?[] TrueValues(this TagScenario scenario, IReadOnlyList<Quantity> quantities) =>
        scenario.TrueValues(scenario.TruthOf(quantities), quantities.Count);

    /// <param name="plan">From <see cref="TruthOf"/>.</param>
    public static double?[] TrueValues(this TagScenario scenario, Plan plan, int count)
    {
        var tape = new TapeEvaluator(plan.Tape);
        tape.Evaluate(scenario.Point, tape.Values.Length);
        return [.. plan.QuantitySlots.Take(count).Select(ValueOf)];

        double? ValueOf(int slot, int q) =>
            double.IsFinite(tape.Values[slot]) && !plan.Structure.Confounded[q] ? tape.Values[slot] : null;
    }

    /// <summary>The truth, compiled to report those quantities first.</summary>
    /// <param name="hasTruth">Rules out those that mean something else in the truth.</param>
    public static Plan TruthOf(
        this TagScenario scenario,
        IReadOnlyList<Quantity> quantities,
        Func<Quantity, bool>? hasTruth = null
    )
    {
        var truth = scenario.Plan.Paths;
        var alike = quantities
            .Where(quantity => quantity.IsCoefficient)
            .GroupBy(quantity => quantity.Kind)
            .Where(kind => HasTheSame(truth, [.. kind]))
            .Select(kind => kind.Key)
            .ToHashSet();
        return new Plan(truth, quantities.Select(quantity => quantity with { Formula = FormulaOf(quantity) }));

        Formula FormulaOf(Quantity quantity)
        {
            if (hasTruth?.Invoke(quantity) == false)
            {
                return Formula.Missing;
            }
            if (!quantity.IsCoefficient)
            {
                return Mean(truth, quantity);
            }
            return alike.Contains(quantity.Kind)
                ? Array.Find(truth.Quantities, own => own.Name == quantity.Name)!.Formula
                : Formula.Missing;
        }
    }

    /// <summary>
    /// An intercept or an effect means the same in two formulas only if all their coefficients are the same.
    /// </summary>
    private static bool HasTheSame(CohortPaths truth, Quantity[] coefficients) =>
        truth
            .Quantities.Where(own => own.IsCoefficient && own.Kind == coefficients[0].Kind)
            .Select(own => own.Name)
            .ToHashSet()
            .SetEquals(coefficients.Select(coefficient => coefficient.Name));

    /// <summary>The cell once for each group that it pools. The cell of a move keeps its two regions.</summary>
    private static IEnumerable<Cell> Split(Cell cell, IEnumerable<Labels> groups)
    {
        var ends = cell.Labels.Only([Routes.FromName, Routes.ToName]).All;
        Labels WithEnds(Labels group) => ends.Aggregate(group, (labels, end) => labels.With(end.Name, end.Level));
        var pooled = groups.Select(WithEnds).Where(group => group.IsWithin(cell.Labels));
        return pooled.Select(group => cell with { Labels = group });
    }

    private static Formula Mean(CohortPaths truth, Quantity quantity)
    {
        var formulas = quantity.Cells.Select(cell => truth.Find(quantity.Kind, cell, quantity.Gear)).ToList();
        if (formulas.Exists(formula => formula.IsMissing))
        {
            // The truth tells apart groups that this model pools.
            var groups = truth.Region?.Cross(truth.Data.GroupLabels).ToArray() ?? truth.Data.GroupLabels;
            var cells = quantity.Cells.SelectMany(cell => Split(cell, groups));
            formulas = [.. cells.Select(cell => truth.Find(quantity.Kind, cell, quantity.Gear))];
        }
        return formulas.Distinct().Count() switch
        {
            0 => Formula.Missing,
            1 => formulas[0],
            _ => Formula.Sum(formulas) * (1.0 / formulas.Count),
        };
    }
}
