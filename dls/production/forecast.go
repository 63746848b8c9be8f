package production

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/random"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A forecast carries all of a posterior's draws to the advice year, a year at a time.
type forecast struct {
	model   *model
	options AdviceOptions
	// The draws are at the start of year.
	draws []forecastDraw
	year  int
	notes fishref.Notes
}

// A forecastDraw is one possible stock at the start of a year.
type forecastDraw struct {
	parameters
	p        float64 // B/K
	lastF    float64 // in the year of the last catch
	predator float64

	// processError is this year's, so every scenario meets the same one.
	processError float64
	processSD    float64
	rng          *rand.Rand
}

func newForecast(p *Posterior, o AdviceOptions) *forecast {
	m := p.model
	last := len(m.catch) - 1
	f := &forecast{model: m, options: o, year: m.years.Last + 1}
	for i, d := range p.draws {
		next := forecastDraw{
			parameters: m.parametersAt(d.theta),
			p:          d.finalP(),
			predator:   o.Predator.Or(0),
			processSD:  processSD(d.theta),
			// This is the stream of the risk table, so that the two agree.
			rng: random.Stream(p.Settings.Seed, random.Recruitment, i),
		}
		next.lastF = m.catch[last] / (next.k * math.Exp(d.logP[last]))
		next.processError = d.nextError.Or(next.processSD * next.rng.NormFloat64())
		f.draws = append(f.draws, next)
	}
	return f
}

// each returns a quantity of every draw.
func (f *forecast) each(quantity func(*forecastDraw) float64) []float64 {
	values := make([]float64, len(f.draws))
	for i := range f.draws {
		values[i] = quantity(&f.draws[i])
	}
	return values
}

// catchesAt returns each draw's catch at a multiple of its Fmsy.
func (f *forecast) catchesAt(multiple float64) []float64 {
	return f.each(func(d *forecastDraw) float64 { return multiple * d.fmsy() * d.biomass() })
}

// passIntermediateYear takes this year's assumed catch, and moves to the next year.
func (f *forecast) passIntermediateYear() IntermediateYear {
	// A few draws in the tail of a wide posterior collapse under any catch.
	const mostCollapsed = 0.05

	catches, basis := f.intermediateCatches()
	year := IntermediateYear{
		Year:      f.year,
		Basis:     basis,
		Catch:     stats.Summarise(catches),
		BOverBmsy: stats.Summarise(f.each((*forecastDraw).bOverBmsy)),
	}
	fOverFmsy := make([]float64, len(f.draws))
	collapsed := 0
	for i := range f.draws {
		d := &f.draws[i]
		fOverFmsy[i] = d.fOverFmsy(catches[i])
		if median, _ := d.next(d.p, catches[i], d.predator); median <= collapsedP {
			collapsed++
		}
		d.p = d.after(catches[i])
		d.processError = d.processSD * d.rng.NormFloat64()
	}
	year.FOverFmsy = stats.Summarise(fOverFmsy)

	if share := float64(collapsed) / float64(len(f.draws)); share > mostCollapsed {
		f.notes = f.notes.With(fishref.NoteShortfall,
			"in %.0f%% of the draws the stock cannot give the catch assumed for %d", 100*share, f.year)
	}
	f.year++
	return year
}

// intermediateCatches returns each draw's catch in this year, and what sets it.
func (f *forecast) intermediateCatches() (catches []float64, basis string) {
	fixed := func(catch float64) []float64 {
		return f.each(func(*forecastDraw) float64 { return catch })
	}
	given, isGiven := f.options.IntermediateCatch.Get()
	fitted, isFitted := f.model.nextCatch.Get()
	isFitted = isFitted && f.year == f.model.years.Last+1
	switch {
	case isGiven:
		if isFitted && given != fitted {
			f.notes = f.notes.With(fishref.NoteInconsistent,
				"the indices of %d were fitted with a catch of %s, and not this one of %s; set NextCatch to match",
				f.year, format.Number(fitted), format.Number(given))
		}
		return fixed(given), "the catch given"
	case isFitted:
		return fixed(fitted), "the catch that the fit assumed"
	default:
		return f.each((*forecastDraw).catchAtLastF), fmt.Sprint("F as in ", f.model.years.Last)
	}
}

func (d *forecastDraw) biomass() float64      { return d.p * d.k }
func (d *forecastDraw) bOverBmsy() float64    { return d.p / bmsyOverK }
func (d *forecastDraw) catchAtLastF() float64 { return d.lastF * d.biomass() }

func (d *forecastDraw) fOverFmsy(catch float64) float64 { return catch / d.biomass() / d.fmsy() }

// fmsy is the F that holds the stock at Bmsy, beside any predator.
func (d *forecastDraw) fmsy() float64 {
	// Where the predator alone takes all of the production, this share keeps F/Fmsy finite.
	const leastShare = 1e-6
	predationRate := d.predation(d.predator, bmsyOverK) / (bmsyOverK * d.k)
	return max(d.zmsy()-predationRate, leastShare*d.zmsy())
}

// after returns B/K at the end of the year, had it given a catch.
func (d *forecastDraw) after(catch float64) float64 {
	median, _ := d.next(d.p, catch, d.predator)
	return median * math.Exp(d.processError)
}
