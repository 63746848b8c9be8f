package production_test

import (
	"cmp"
	"math"
	"math/rand/v2"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/production"
)

// The truth of the simulated stocks.
const (
	trueR   = 0.4
	trueK   = 1000
	surveyQ = 0.01
	cpueQ   = 3

	firstYear = 1980
	years     = 40
)

func schaefer(b float64) float64 { return trueR * b * (1 - b/trueK) }

func fox(b float64) float64 { return -trueR * b * math.Log(b/trueK) }

// cubic is Pella and Tomlinson's curve at n = 3.
func cubic(b float64) float64 { return trueR / 2 * b * (1 - b*b/(trueK*trueK)) }

// A simulation runs a stock down and lets it recover.
type simulation struct {
	// surplus is by default Schaefer's, and firstBiomass K.
	surplus      func(b float64) float64
	firstBiomass float64
	// noise is the log sd of the indices.
	noise float64
	// continuous takes many small steps in a year, and not one.
	continuous bool
}

// data has a survey at the start of each year and, after ten years, a CPUE of the
// year's mean biomass.
func (s simulation) data() production.Data {
	if s.surplus == nil {
		s.surplus = schaefer
	}
	steps := 1
	if s.continuous {
		steps = 20_000
	}

	rng := rand.New(rand.NewPCG(1, 1))
	b := cmp.Or(s.firstBiomass, trueK)
	var catch, survey, cpue []float64
	for year := range years {
		survey = append(survey, surveyQ*b*math.Exp(s.noise*rng.NormFloat64()))
		f := 0.02 + 0.3*math.Pow(math.Sin(float64(year)/11), 2)
		meanBiomass := 0.0
		for range steps {
			meanBiomass += b / float64(steps)
			b += (s.surplus(b) - f*b) / float64(steps)
		}
		catch = append(catch, f*meanBiomass)
		cpue = append(cpue, cpueQ*meanBiomass*math.Exp(s.noise*rng.NormFloat64()))
	}
	return production.Data{
		Catch: fishref.NewSeries(firstYear, catch),
		Indices: []production.Index{
			{Name: "survey", Series: fishref.NewSeries(firstYear, survey), Timing: production.YearStart},
			{Name: "cpue", Series: fishref.NewSeries(firstYear+10, cpue[10:])},
		},
	}
}

// lastBiomass returns the true biomass before and after the last catch, for exact
// data from the discrete Schaefer model.
func lastBiomass(d production.Data) (before, after float64) {
	before = d.Indices[0].Series.Values[years-1] / surveyQ
	after = before + schaefer(before) - d.Catch.Values[years-1]
	return before, after
}

// uselessData has real catches, and an index that is only noise.
func uselessData() production.Data {
	d := simulation{}.data()
	d.Indices = d.Indices[:1]
	rng := rand.New(rand.NewPCG(5, 5))
	for i := range d.Indices[0].Series.Values {
		d.Indices[0].Series.Values[i] = math.Exp(0.3 * rng.NormFloat64())
	}
	return d
}
