namespace TagPS.Estimation;

/// <summary>A fit as it prints at the prompt.</summary>
internal static class FitSummary
{
    public static IEnumerable<string> Lines(TagFit fit, int width)
    {
        var shown = Shown(fit.Estimates);
        string[] paragraphs =
        [
            fit.Model.Settings,
            fit.Converged
                ? $"Log-likelihood {Words.Fixed(fit.LogLikelihood, 2)}, "
                    + $"{Words.Count(fit.ParameterCount, "parameter")}, AICc {Words.Fixed(fit.AICc, 2)}"
                : "",
            FitLine(fit),
        ];
        string[][] table =
        [
            ["Rate", "Estimate", "SE", "Lower 95%", "Upper 95%", "Status"],
            .. shown.Select(row => (string[])[.. Figures(row, width), row.Status + (row.LeansOnBound ? " *" : "")]),
        ];
        var footnote = shown.Exists(row => row.LeansOnBound)
            ? "* Leans on a bound: its error is too small, and its interval allows for that."
            : "";
        return Lay(fit, paragraphs, TextGrid.Lines(table, 1, width, 0, 5), footnote, width);
    }

    public static IEnumerable<string> Lines(TagBayesFit fit, int width)
    {
        var shown = Shown(fit.Estimates);
        string[] paragraphs =
        [
            fit.Estimates[0].Settings,
            $"Bayesian: {Words.Count(fit.Chains, "chain")} of {Words.Count(fit.Draws, "draw")}, "
                + $"{Words.Count(fit.Divergences, "divergence")}, WAIC {Words.Fixed(fit.WAIC, 2)}",
        ];
        string[][] table =
        [
            ["Rate", "Mean", "SD", "Lower 95%", "Upper 95%", "R-hat", "ESS", ""],
            .. shown.Select(row =>
                (string[])[.. Figures(row, width - 4), Words.Fixed(row.RHat, 3), Words.Fixed(row.BulkEss, 0), Mark(row)]
            ),
        ];
        var footnote = shown.Exists(row => row.Status == EstimateStatus.RestsOnPrior) ? "* Rests on its prior." : "";
        return Lay(fit, paragraphs, TextGrid.Lines(table, 1, width, 0, 7), footnote, width);

        static string Mark(TagEstimate row) =>
            row.Status switch
            {
                EstimateStatus.RestsOnPrior => "*",
                EstimateStatus.Fixed => row.Status,
                _ => "",
            };
    }

    private static IEnumerable<string> Lay(
        FittedModel fit,
        string[] paragraphs,
        IEnumerable<string> table,
        string footnote,
        int width
    )
    {
        IEnumerable<string> Wrapped(IEnumerable<string> texts) =>
            texts.Where(text => text.Length > 0).SelectMany(text => Words.Wrap(text, width - 1));
        var title = fit.Converged ? fit.Name : $"{fit.Name} (NOT CONVERGED)";
        return
        [
            .. Wrapped([$"{title} fitted to {fit.Data}", .. paragraphs]),
            "",
            .. table,
            .. Wrapped([Coefficients(fit), footnote]),
            .. fit.Notes.SelectMany(note => Wrapped(["Note: " + note]).Prepend("")),
            .. fit.Warnings.SelectMany(warning => Wrapped(["Warning: " + warning]).Prepend("")),
        ];
    }

    /// <summary>Derived rates would treble the table. They are shown only where they stand in for parameters.</summary>
    private static List<T> Shown<T>(IEnumerable<T> estimates)
        where T : TagEstimate =>
        [
            .. estimates.Where(row =>
                row.Source.Quantity is { IsDerived: false, IsRandomEffect: false }
                || row.Parameter == "Product"
                || row.Source.Quantity is { IsLinked: false, Parameter: "Movement" }
            ),
        ];

    /// <summary>The other columns take about 55 characters, and the name has the rest.</summary>
    private static string[] Figures(TagEstimate row, int width) =>
        [
            Shorten(row.Name, Math.Max(21, width - 55)),
            Words.Rate(row.Estimate),
            Words.Rate(row.StandardError),
            Words.Rate(row.Lower),
            Words.Rate(row.Upper),
        ];

    private static string FitLine(TagFit fit)
    {
        if (fit.PValue is null || fit.LackOfFit() is not { PValue: { } p } test)
        {
            return fit.Converged ? "No degrees of freedom are left to test the fit" : "";
        }
        var method = test.IsSimulated ? "; by simulation," : ",";
        return $"Chi-square {Words.Fixed(fit.ChiSquare, 2)} on {fit.DegreesOfFreedom} df{method} {Words.PValue(p)}";
    }

    private static string Coefficients(FittedModel fit)
    {
        var coefficients = fit.Plan.Quantities.Where(quantity => quantity.IsCoefficient);
        var kinds = coefficients.Select(quantity => quantity.Kind).Distinct().ToList();
        if (kinds.Count == 0)
        {
            return "";
        }
        var spreads = fit.Plan.Paths.Design.RandomEffects.Length > 0 ? ", SDs" : "";
        var symbols = Words.List(kinds.Select(kind => kind.Symbol));
        var themselves = kinds.Count == 1 ? "itself" : "themselves";
        return $"Intercepts, effects{spreads} and slopes are on the log or logit scale. "
            + $"For {symbols} {themselves}, use Get-TagEstimate -Parameter {string.Join(", ", kinds)}.";
    }

    private static string Shorten(string name, int longest) =>
        name.Length <= longest ? name : $"{name[..((longest - 3) / 2)]}...{name[^((longest - 3) / 2)..]}";
}
