using TagPS.Data;
using TagPS.Models;

namespace TagPS.Estimation;

/// <summary>A kind of data that a study may have, such as planted tags.</summary>
internal interface IComponentKind
{
    /// <summary>Asks for each rate that it will need, so that the design has a parameter there.</summary>
    void AskForRates(Study study, FamilySteps rates) { }

    /// <summary>Lays the chances that it needs on the tape. Null if the study has no such data.</summary>
    /// <param name="start">Where its data will start in the vector of all data.</param>
    Component? Compile(CohortPaths paths, Tape tape, int start);
}

/// <summary>
/// One term of a likelihood: one kind of data, compiled for one model. Components share only the parameters.
/// The data of all of them lie end to end in one vector, and what they predict in another of the same length.
/// A component holds neither, so it serves every replicate of a simulation, on any number of threads.
/// </summary>
internal abstract class Component(int start)
{
    /// <summary>Where its data start in the vector of all data.</summary>
    public int Start => start;

    public abstract int Length { get; }

    public Range Places => start..(start + Length);

    /// <summary>What it adds to the n of AICc.</summary>
    public virtual long SampleSize => 0;

    /// <summary>The chances that one evaluation multiplies, as a measure of its cost.</summary>
    public virtual long Links => 0;

    /// <summary>About how many nanoseconds it adds to an iteration of the optimiser.</summary>
    public virtual double IterationCost(int parameters) => 0;

    /// <summary>A workspace for its log-likelihood, for one thread.</summary>
    public abstract ComponentSum CreateSum(TapeEvaluator tape);

    /// <summary>The study's own data.</summary>
    public abstract IEnumerable<double> Observed();

    /// <summary>Writes the data that are to be expected.</summary>
    public abstract void Expect(ReadOnlySpan<double> predicted, Span<double> data);

    /// <summary>Prepares to draw random replicates of its data.</summary>
    public abstract IReplicator CreateReplicator(ReadOnlySpan<double> predicted);

    /// <summary>Sets each of its data beside what is expected.</summary>
    /// <param name="group">Only the data of this group; null for all.</param>
    public abstract void AddResiduals(Evidence evidence, Labels? group, IResiduals residuals);

    /// <summary>How often each distinct observation was made, in the order of <see cref="ComponentSum.Chances"/>.</summary>
    public abstract IEnumerable<double> Frequencies(double[] data);

    /// <summary>Whether a datum can be anything but 0, given what is predicted for it where no rate is on a bound.</summary>
    public virtual bool IsPossible(double predicted) => predicted > 0;

    /// <summary>The error for the first datum that the model does not allow; null if it allows them all.</summary>
    public virtual TagPSException? FindImpossible(double[] data, bool[] isPossible) => null;

    /// <summary>
    /// For each datum that a scenario's component of this kind draws, the place to which it adds here. There are none
    /// if the data belong to the model that is fitted, and not to the study.
    /// </summary>
    public virtual IEnumerable<int> PlacesFor(Component truth) => Enumerable.Range(start, Length);

    /// <summary>A workspace that reads rough rates off its data; null if they say too little for that.</summary>
    public virtual IRoughRates? CreateRoughRates() => null;

    /// <summary>Products of confounded rates that its data do determine.</summary>
    /// <param name="drift">The relative change of a slot along the direction that the data cannot tell.</param>
    /// <param name="isConfounded">Whether any value of a rate moves along it.</param>
    public virtual Quantity[] FindProducts(Func<int, double> drift, Func<RateKind, bool> isConfounded) => [];
}
