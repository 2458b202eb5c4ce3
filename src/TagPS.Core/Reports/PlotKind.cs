namespace TagPS.Reports;

public enum PlotKind
{
    /// <summary>One rate by year, with intervals, for one or several fits.</summary>
    Estimates,

    /// <summary>One fit's residual matrix as a heat map.</summary>
    Residuals,

    ObservedExpected,

    Selectivity,

    /// <summary>One fit's profile likelihood of one rate.</summary>
    Profile,

    /// <summary>The spatial test's residuals by region and year.</summary>
    Regions,

    /// <summary>A constant rate across the windows of a stability analysis.</summary>
    Windows,

    /// <summary>The bias and spread of simulated estimates.</summary>
    Simulation,

    /// <summary>A Bayesian fit's draws in order, chain by chain.</summary>
    Trace,

    /// <summary>A Bayesian fit's posteriors, each beside its prior.</summary>
    Posterior,

    /// <summary>The chance of each move between regions.</summary>
    Movement,

    /// <summary>The fraction of tags still on, by time at large.</summary>
    Retention,
}
