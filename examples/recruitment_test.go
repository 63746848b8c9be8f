package examples_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/internal/testsupport/conformance"
)

// warmedPairs writes a Ricker curve with no error: a is 3 until 1999 and then 1.5, and
// recruitment rises by exp(0.4) for each degree above 8 in the year after spawning.
func warmedPairs(t *testing.T) string {
	t.Helper()
	temperature := func(year int) float64 { return 8 + math.Sin(1.7*float64(year)) }
	text := "year,ssb,recruits,temp\n"
	for year := 1985; year <= 2012; year++ {
		ssb := 150 + 100*math.Cos(float64(year))
		recruits := 3 * ssb * math.Exp(-0.004*ssb+0.4*(temperature(year+1)-8))
		if year >= 2000 {
			recruits /= 2
		}
		text += fmt.Sprintf("%d,%g,%g,%g\n", year, ssb, recruits, temperature(year))
	}
	path := filepath.Join(t.TempDir(), "pairs.csv")
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func (dir programs) recruitment(t *testing.T) {
	t.Parallel()
	t.Run("AR1 keeps the keys", func(t *testing.T) {
		got := dir.json(t, "recruitment", "-ar1")
		for key, value := range dir.json(t, "recruitment") {
			inner, _ := value.(map[string]any)
			got.at(t, key)
			for innerKey := range inner {
				got.at(t, key+"."+innerKey)
			}
		}
	})
	t.Run("AR1 on herring is frasyr's", func(t *testing.T) {
		path := conformance.Path(t, "reference", "stock-recruit", "north_sea_herring.csv")
		got := dir.json(t, "recruitment", path, "-paired", "-ar1")
		const innovationSD, rho = 0.515672087, 0.290921403
		require.InDelta(t, -34.093661, got.at(t, "ricker.loglik"), 1e-4)
		require.InDelta(t, rho, got.at(t, "ricker.rho"), 0.005)
		require.InEpsilon(t, innovationSD/math.Sqrt(1-rho*rho), got.at(t, "ricker.sigma"), 0.005)
	})
	t.Run("a regime and a lagged covariate", func(t *testing.T) {
		got := dir.json(t, "recruitment", warmedPairs(t), "-paired", "-leave-out", "2012", "-replicates", "9",
			"-search-regime", "-shortest-regime", "11",
			"-covariates", "temp", "-covariate-lag", "1", "-covariates-at", "9")
		require.InDelta(t, 1.5*math.Exp(0.4), got.at(t, "ricker.a"), 1e-5)
		require.InDelta(t, 0.4, got.first(t, "ricker.effects")["coefficient"], 1e-5)
		require.InDelta(t, 15, got.first(t, "ricker.regimes")["pairs"], 0)
		require.InDelta(t, 0.1, got.at(t, "regime_test.p_value"), 1e-12)
	})
	t.Run("a fixed steepness", func(t *testing.T) {
		got := dir.json(t, "recruitment", "-steepness", "0.8", "-steepness-sd", "0", "-spr0", "4")
		require.InDelta(t, 4*(1-0.8)/(4*0.8), got.at(t, "bevholt.inverse_slope"), 1e-12)
	})
	t.Run("a narrow prior", func(t *testing.T) {
		got := dir.json(t, "recruitment", "-mcmc", "constant", "-prior", "recruits=50,0.001", "-replicates", "16")
		require.InEpsilon(t, 50, got.first(t, "posterior.parameters").at(t, "distribution.p50"), 0.005)
	})
}
