namespace TagPS.Models;

/// <summary>A cell that a cohort met, and where it stands in one rate.</summary>
/// <param name="Order">When it was met, among the cells of all rates.</param>
internal sealed record MetCell(Cell Cell, Standing Standing, int Order);

/// <summary>
/// Notes the cells at which each rate is asked for while the cohorts walk. Only those get parameters.
/// </summary>
internal sealed class RateSurvey(Study study) : IRateSource
{
    private int cellsMet;

    public List<Surveyed> Rates { get; } = [];

    public IRate Use(RateUse use)
    {
        Rates.Add(new Surveyed(ResolvedRate.Of(use, study), this));
        return Rates[^1];
    }

    internal sealed class Surveyed(ResolvedRate rate, RateSurvey survey) : IRate
    {
        private readonly Dictionary<Cell, MetCell> cells = [];

        public ResolvedRate Rate => rate;

        public Resolution Resolution => rate.Resolution;

        /// <summary>In the order in which they were met.</summary>
        public IEnumerable<MetCell> Cells => cells.Values;

        public Standing StandingAt(Cell cell) => rate.Locate(Resolution.Project(cell));

        /// <summary>
        /// A known value decides what else is asked for, since F = 0 needs no reporting rate. For the rest, any number
        /// will do.
        /// </summary>
        public Formula At(Cell cell)
        {
            cell = Resolution.Project(cell);
            if (!cells.TryGetValue(cell, out var met))
            {
                cells[cell] = met = new MetCell(cell, rate.Locate(cell), survey.cellsMet++);
            }
            return met.Standing switch
            {
                Standing.Outside outside => throw outside.Fault(),
                Standing.Known known => known.Value,
                _ => 0.5 * rate.Use.Unit,
            };
        }
    }
}
