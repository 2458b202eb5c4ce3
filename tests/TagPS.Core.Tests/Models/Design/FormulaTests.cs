namespace TagPS.Tests;

public class FormulaTests
{
    [Theory]
    [InlineData(0.0)]
    [InlineData(1e-9)]
    [InlineData(0.029)]
    [InlineData(-0.029)]
    [InlineData(0.031)]
    public void Mean_survival_is_accurate_near_zero(double z)
    {
        // It is the integral of exp(-z t) over a unit of time, and its derivatives are integrals too.
        double Integral(int power) =>
            MathNet.Numerics.Integrate.GaussLegendre(t => Math.Pow(-t, power) * Math.Exp(-z * t), 0, 1, 10);
        var (value, slope, curvature) = Formula.MeanSurvival(z, Math.Exp(-z));
        Near(Integral(0), value, 1e-14);
        Near(Integral(1), slope, 1e-12);
        Near(Integral(2), curvature, 1e-10);
    }
}
