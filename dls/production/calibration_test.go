package production_test

import (
	"flag"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/production"
	"github.com/fishref/fishref/internal/testsupport/conformance"
)

var calibrationStocks = flag.Int("stocks", 0, "calibrate the advice on so many stocks in every design")

// A design is a way to simulate stocks and to assess them.
type design struct {
	name string
	// The survey has a value at timeOfYear in each of so many years.
	surveyYears int
	timeOfYear  float64
	// defaultPriors leaves the fit ignorant of where the stocks came from.
	defaultPriors bool
}

const calibrationYears = 20 // of catch

// A trialStock is the data of a simulated stock, and the truth in its advice year.
type trialStock struct {
	data                   production.Data
	nextCatch, catchAtFmsy float64
}

// population returns the distributions from which stocks are drawn.
func population(rng *rand.Rand) (k, r distuv.LogNormal, process, observation distuv.Gamma) {
	k = distuv.LogNormal{Mu: math.Log(trueK), Sigma: 0.4, Src: rng}
	r = distuv.LogNormal{Mu: math.Log(trueR), Sigma: 0.3, Src: rng}
	process = distuv.Gamma{Alpha: 8, Beta: 0.04, Src: rng}    // a log sd of about 0.07
	observation = distuv.Gamma{Alpha: 8, Beta: 0.3, Src: rng} // and of about 0.2
	return k, r, process, observation
}

// simulate fishes a stock down and lets it recover. Each catch is set from the survey of
// the year before, as a manager's would be.
func (d design) simulate(rng *rand.Rand) trialStock {
	kOf, rOf, process, observation := population(rng)
	k := kOf.Rand()
	r := rOf.Rand()
	processSD := 1 / math.Sqrt(process.Rand())
	surveySD := 1 / math.Sqrt(observation.Rand())
	q := math.Exp(0.2 * rng.NormFloat64())

	var catches, survey []float64
	catch := 50.0
	b := k * math.Exp(processSD*rng.NormFloat64())
	for year := range calibrationYears + 1 {
		next := max(b+r*b*(1-b/k)-catch, 0.001*k) * math.Exp(processSD*rng.NormFloat64())
		seen := q * (b + d.timeOfYear*(next-b)) * math.Exp(surveySD*rng.NormFloat64())
		catches = append(catches, catch)
		survey = append(survey, seen)
		catch = seen * (0.08 + 0.22*math.Pow(math.Sin(float64(year)/7), 2))
		b = next
	}
	index := production.Index{
		Series:     fishref.NewSeries(firstYear, survey[:d.surveyYears]),
		TimeOfYear: fishref.Defined(d.timeOfYear),
	}
	return trialStock{
		data: production.Data{
			Catch:   fishref.NewSeries(firstYear, catches[:calibrationYears]),
			Indices: []production.Index{index},
		},
		nextCatch:   catches[calibrationYears],
		catchAtFmsy: r / 2 * b,
	}
}

// exceeded returns the share of open fisheries in which the rule's F would truly have
// yielded more than the advice, and their number.
func (d design) exceeded(t *testing.T, stocks int, o production.StateSpaceOptions) (share float64, open int) {
	t.Helper()
	if !d.defaultPriors {
		p := &o.Priors
		p.K, p.R, p.ProcessPrecision, p.ObservationPrecision = population(nil)
		p.Q = distuv.LogNormal{Sigma: 0.2}
	}
	above := 0
	for i := range uint64(stocks) {
		stock := d.simulate(rand.New(rand.NewPCG(35, i)))
		o.Seed = i
		o.NextCatch = fishref.Defined(stock.nextCatch)
		posterior, err := production.StateSpace(t.Context(), stock.data, o)
		require.NoError(t, err)
		advice, err := posterior.Advise(production.AdviceOptions{IntermediateCatch: o.NextCatch})
		require.NoError(t, err)
		if advice.FOverFmsy == 0 {
			continue
		}
		open++
		if advice.FOverFmsy*stock.catchAtFmsy > advice.Catch {
			above++
		}
	}
	return float64(above) / float64(open), open
}

func TestThe35thPercentileIsExceeded65PerCentOfTheTime(t *testing.T) {
	designs := []design{
		{name: "autumn survey a year past the catch", surveyYears: calibrationYears + 1, timeOfYear: 0.75},
		{name: "January survey", surveyYears: calibrationYears},
		{name: "default priors", surveyYears: calibrationYears, defaultPriors: true},
	}
	stocks := *calibrationStocks
	o := production.StateSpaceOptions{Chains: 1, BurnIn: 1500, Replicates: 300, Thin: 8}
	if stocks == 0 {
		conformance.OnlyInFullRun(t)
		designs = designs[:1]
		stocks = 120
		o = production.StateSpaceOptions{Chains: 1, BurnIn: 300, Replicates: 100, Thin: 4}
	}
	for _, d := range designs {
		t.Run(d.name, func(t *testing.T) {
			share, open := d.exceeded(t, stocks, o)
			standardError := math.Sqrt(0.65 * 0.35 / float64(open))
			t.Logf("exceeded in %.1f%% of %d open fisheries, ± %.1f", 100*share, open, 100*standardError)
			// Only a fit whose priors are true is bound to be calibrated.
			if !d.defaultPriors {
				require.InDelta(t, 0.65, share, 2.5*standardError)
			}
		})
	}
}
