package smooth

import (
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/interp"

	"github.com/fishref/fishref/internal/testsupport/expect"
)

// The expected values are those of R 4.2.2.
var (
	x = []float64{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}
	y = []float64{2.1, 2.9, 2.2, 3.8, 3.1, 9.5, 4.2, 3.9, 5.3, 4.4, 5.1, 4.0, 4.6, 3.2, 3.5}
)

func TestLOWESS(t *testing.T) {
	// lowess(x, y, f = span, iter = iterations, delta = 0)
	for _, c := range []struct {
		name       string
		span       float64
		iterations int
		want       []float64
	}{
		{
			name:       "R's defaults",
			span:       2.0 / 3,
			iterations: 3,
			want: []float64{
				2.231337758, 2.528661624, 2.825642122, 3.119655213, 3.413315695,
				3.712477852, 3.996741595, 4.231165365, 4.407222043, 4.465737642,
				4.400493772, 4.194697152, 3.981868117, 3.754355015, 3.508869831,
			},
		},
		{
			name:       "narrow and not robust",
			span:       0.4,
			iterations: 0,
			want: []float64{
				2.186129898, 2.517620517, 2.869729990, 3.690572258, 4.940348344,
				5.369678935, 5.481927851, 4.946184704, 4.580243024, 4.720168337,
				4.608489782, 4.395833880, 4.027196476, 3.685147938, 3.323182240,
			},
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			expect.InDeltaSlice(t, c.want, LOWESS(x, y, c.span, c.iterations), 1e-8)
		})
	}
}

func TestRobustLine(t *testing.T) {
	// MASS::rlm(y ~ x, psi = psi.bisquare, acc = 1e-12, maxit = 500)
	intercept, slope, ok := RobustLine(x, y, 4.685/0.6745)
	require.True(t, ok)
	require.InDelta(t, 2.7390412733, intercept, 1e-7)
	require.InDelta(t, 0.1221684118, slope, 1e-7)
}

func TestSpline(t *testing.T) {
	// smooth.spline(x, y, w = 1 / rep(c(0.2, 0.4, 0.3), 5)^2, df = 5), whose
	// penalty takes a third as 0.333.
	var weights []float64
	for range 5 {
		weights = append(weights, 1/0.04, 1/0.16, 1/0.09)
	}
	got, ok := Spline(x, y, weights, 5)
	require.True(t, ok)
	expect.InDeltaSlice(t, []float64{
		2.000961571, 2.558910674, 3.187395194, 3.946927685, 4.709187785, 5.197611549, 5.151302767, 4.964066532,
		4.804792750, 4.656008737, 4.537648823, 4.400588963, 4.209176069, 3.908805013, 3.570540586,
	}, got, 1e-3)
}

// A smoothing spline is the natural cubic whose third derivative jumps at each x
// in proportion to the weighted residual there.
func TestSplineOfUnevenPoints(t *testing.T) {
	xs := []float64{0, 1, 4, 4.5, 7, 12}
	ys := []float64{2, 5, 3, 6, 1, 4}
	weights := []float64{1, 2, 1, 3, 2, 1}
	fitted, ok := Spline(xs, ys, weights, 3.5)
	require.True(t, ok)

	var cubic interp.NaturalCubic
	err := cubic.Fit(xs, fitted)
	require.NoError(t, err)

	// The third derivative is constant between two xs, and zero outside them all.
	jumps := make([]float64, len(xs))
	slope := cubic.PredictDerivative
	for i := range len(xs) - 1 {
		half := (xs[i+1] - xs[i]) / 2
		third := (slope(xs[i]) - 2*slope(xs[i]+half) + slope(xs[i+1])) / (half * half)
		jumps[i] += third
		jumps[i+1] -= third
	}

	lambda := weights[0] * (ys[0] - fitted[0]) / jumps[0]
	require.Positive(t, lambda)
	for i := range xs {
		require.InDelta(t, lambda*jumps[i], weights[i]*(ys[i]-fitted[i]), 1e-9, "x = %g", xs[i])
	}
}
