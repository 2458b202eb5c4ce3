using TagPS.Data;

namespace TagPS.Models;

/// <summary>Finds what the words of one rate mean in a study, and refuses those that mean nothing there.</summary>
internal sealed class FactorResolver(RateUse use, Study study)
{
    private readonly int? recruitedAge = use.Kind == RateKind.Selectivity ? study.Model.FullyRecruitedAge : null;

    public List<Finding> Findings { get; } = [];

    private RecoveryMatrix Data => study.Data;

    /// <param name="top">The age from which the rate no longer changes.</param>
    public static void CheckOpenAgeClass(RateUse use, Study study, int? top)
    {
        if (study.Data.OldestAgeIsOpen && top > study.Data.Ages[^1])
        {
            ModelChecks.Suits(
                false,
                $"{use.Setting} splits the open-ended age class of {study.Data.Name}, whose ages are unknown. "
                    + "End with a group that holds all of that class."
            );
        }
    }

    /// <param name="implied">Factors that the model crosses every term with.</param>
    public ResolvedTerm Resolve(RateTerm term, IEnumerable<Factor> implied)
    {
        var factors = term.Factors.Where(factor => !factor.IsTrend).Select(ResolveFactor).ToArray();
        var trend = term.Factors.Where(factor => factor.IsTrend).Select(ResolveTrend).SingleOrDefault();
        var leavesNoRoomForTrend =
            trend?.Factors.All(along =>
                Array.Exists(factors, factor => factor is EachValue && factor.Axis == along.Axis)
            ) == true;
        if (leavesNoRoomForTrend || factors.DistinctBy(factor => factor.Axis).Count() < factors.Length)
        {
            throw use.Mistake(
                $"crosses terms that cannot be crossed, since each level of {term} has only one value to draw on. "
                    + "Cross different words, as in 'Sex*Trend(Year)'."
            );
        }
        return new ResolvedTerm(term, [.. factors, .. implied], trend);
    }

    private Factor ResolveFactor(RateFactor factor)
    {
        var axis = FindAxis(factor.Name) ?? throw UnknownWord(factor.Name);
        if (factor.Groups is { } groups)
        {
            CheckGroups(axis, groups);
            return new Grouped(axis, groups, axis.Rises ? TopOf(axis, groups) : null);
        }
        if (axis is not AgeAxis)
        {
            return new EachValue(axis, axis.Rises ? axis.Last : null);
        }
        var top = recruitedAge ?? Math.Max(Data.Ages[^1], study.Model.FullyRecruitedAge ?? 0);
        var hasOneClass = top == axis.First && recruitedAge is null && !Data.OldestAgeIsOpen;
        if (hasOneClass && Study.OldestAgeReached(Data) > top && study.Model.Years is null)
        {
            Findings.Add(OneAgeClass(top));
        }
        return new EachValue(axis, top, isOpen: true);
    }

    private int TopOf(Axis axis, RateGroup[] groups)
    {
        var ends = groups
            .SelectMany(group => group.Members)
            .Select(member => (int)(member.Range!.IsOpen ? member.Range.First : member.Range.Last + 1));
        var top = ends.Append(axis is AgeAxis ? recruitedAge ?? 0 : 0).Max();
        CheckOpenAgeClass(use, study, axis is AgeAxis ? top : null);
        return top;
    }

    private Series ResolveTrend(RateFactor trend)
    {
        if (
            trend.Name is not (RateFactor.Year or RateFactor.Age)
            && study.Model.Covariate?.GetValueOrDefault(trend.Name) is { } covariate
        )
        {
            return Data.Labels.Contains(trend.Name, LabelText.Equality)
                ? throw use.Mistake(
                    $"could mean the label {trend.Name} or the covariate of that name. Rename the covariate."
                )
                : CovariateSeries.Of(trend.Name, covariate, study);
        }
        var axis = FindAxis(trend.Name) ?? throw UnknownSeries(trend.Name);
        if (axis.Values.Where(value => axis.Number(value) is null).Select(axis.Text).FirstOrDefault() is { } text)
        {
            throw use.Mistake(
                $"is a trend in text: {axis.Name} has the level {Words.Quote(text)}, which is not a number. "
                    + $"Write {axis.Name} without Trend for a value at each level, or label the cohorts with numbers."
            );
        }
        if (axis is not AgeAxis)
        {
            return new AxisSeries(new EachValue(axis, axis.Rises ? axis.Last : null), axis.Values);
        }
        var top = recruitedAge ?? (Data.OldestAgeIsOpen ? Data.Ages[^1] : axis.Last);
        return new AxisSeries(
            new EachValue(axis, top, Data.OldestAgeIsOpen),
            Sequences.Between(axis.First, Data.Ages[^1])
        );
    }

    private Axis? FindAxis(string word)
    {
        var axis =
            use.Kind == RateKind.Movement && LabelText.Same(word, Routes.RouteName)
                ? study.Routes.Route
                : study.FindAxis(word);
        ModelChecks.Suits(
            axis is not null || LabelText.Find([LabelText.Region, LabelText.ReleaseRegion], word) is null,
            $"{use.Setting} needs regions, and {Data.Name} has none. "
                + "Add the columns ReleaseRegion and RecoveryRegion, or count the records with -ByRegion."
        );
        if (axis is AgeAxis && Data.Ages.Count == 0)
        {
            ModelChecks.Suits(
                false,
                $"{use.Setting} needs the age at tagging, and {Data.Name} has no ages. Add an Age column."
            );
        }
        if (axis is PartAxis)
        {
            ModelChecks.Suits(
                Data.PartsPerYear > 1,
                $"{use.Setting} needs counts by parts of the year, and {Data.Name} is fitted with yearly counts. "
                    + "Count the returns with -PartsPerYear, and leave -ByYear out."
            );
            ModelChecks.Suits(
                use.Kind != RateKind.Survival,
                $"{use.Setting} cannot vary by Part, because {study.Model.Kind} has one survival for the whole year. "
                    + "Use -Model Mixed, whose F and M can."
            );
        }
        return axis;
    }

    private TagPSException UnknownWord(string word)
    {
        var builtIn = RateFactor.BuiltIn.Concat(study.Region is null ? [] : [LabelText.Region]);
        var cure = Data.Labels.Count == 0 ? RateParser.Forms : $"The built-in words are {Words.List(builtIn)}.";
        return use.Mistake(
            $"names {Words.Quote(word)}, which is neither a label nor a built-in word. {Data.DescribeLabels()} {cure}"
        );
    }

    private TagPSException UnknownSeries(string name)
    {
        var labels = Data.Labels.Count > 0 ? " " + Data.DescribeLabels() : "";
        return new TagPSException(
            "MissingSetting",
            $"{use.Setting} needs a series or a label named {name}. "
                + $"Give one value a year with -Covariate @{{ {name} = 11.2, 12.0, ... }}.{labels}"
        );
    }

    private void CheckGroups(Axis axis, RateGroup[] groups)
    {
        if (axis is LabelAxis label)
        {
            CheckLevels(label, [.. groups.SelectMany(group => group.Members)]);
            return;
        }
        var unreached = Array.Find(groups, group =>
            !group.IsRest && !group.Members.Any(member => axis.Values.Any(value => axis.Matches(member, value)))
        );
        if (unreached is null)
        {
            return;
        }
        var members = axis.Mention(string.Join(',', unreached.Members.Select(member => member.Text)));
        if (axis.Rises)
        {
            Findings.Add(UnreachedGroup(members));
            return;
        }
        throw use.Mistake(
            $"names {members}, but the study runs {Words.Years(axis.First, axis.Last)}. "
                + $"Use its {(axis is PartAxis ? "parts" : "years")}, as in '{axis.Name}({axis.First}; *)'."
        );
    }

    private void CheckLevels(LabelAxis axis, RateMember[] members)
    {
        if (Array.Find(members, member => !axis.Values.Any(value => axis.Matches(member, value))) is { } unknown)
        {
            var levels = axis.Levels.Select(level => new RateMember(level).ToString());
            throw use.Mistake(
                $"names {Words.Quote(unknown.Text)}, which is not a level of {axis.Name} in {Data.Name}. "
                    + $"Use {Words.List(levels, "or", most: 30)}."
            );
        }
        bool IsNamedTwice(int value) => members.Count(member => axis.Matches(member, value)) > 1;
        if (axis.Values.Where(IsNamedTwice).Select(axis.Text).FirstOrDefault() is { } twice)
        {
            throw use.Mistake($"names {axis.Mention(twice)} twice. Put it in one group only.");
        }
    }

    private Finding OneAgeClass(int age) =>
        new(
            FindingKind.OneAgeClass,
            use.Kind.Word,
            $"{use.Setting} has one age class, because every animal was tagged at age {age}.",
            $"To let the rate change as they grow, write 'Age({age}; {age + 1}+)'."
        )
        {
            PlainText =
                $"Every animal was tagged at age {age}, and {use.Kind.Symbol} is taken not to change as they grow.",
            Rate = use.Kind.Word,
        };

    private Finding UnreachedGroup(string members) =>
        new(
            FindingKind.UnreachedGroup,
            use.Kind.Word,
            $"{use.Setting} names {members}, which no tagged animal has in this study. That group has no estimate."
        )
        {
            PlainText = $"There is no estimate of {use.Kind.Symbol} for {members}, which no tagged animal has.",
            Rate = use.Kind.Word,
        };
}
