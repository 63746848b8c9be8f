package srr

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
)

// Regimes are periods between which recruitment differs. The zero value is none.
type Regimes struct {
	// Starts are the spawning years in which a new regime begins, ascending.
	Starts []int `json:"starts,omitempty"`
	// Search adds the one further start that gives the highest likelihood. It always
	// finds one; [RegimeTest] says whether it is more than chance.
	Search bool `json:"search,omitempty"`
	// Shortest is the fewest pairs that the search leaves on either side of its start:
	// by default 15% of them all, and at least 5.
	Shortest int `json:"shortest,omitempty"`
	// Level, Shape and Sigma say what differs; the rest is shared. With none set, Level
	// does. The level multiplies the whole curve: it is the slope at the origin, or the
	// constant. The shape is the breakpoint, Ricker's B, Beverton-Holt's half-saturation
	// SSB, or Shepherd's threshold and gamma.
	Level bool `json:"level,omitempty"`
	Shape bool `json:"shape,omitempty"`
	Sigma bool `json:"sigma,omitempty"`
	// At is a year of the regime for which predictions are made: by default the last.
	At int `json:"at,omitempty"`
}

// A Regime is one period's recruitment.
type Regime struct {
	// Years run from its first pair to its last.
	Years fishref.Range `json:"years"`
	Pairs int           `json:"pairs"`
	Draw  Draw          `json:"draw"`
}

func (r Regimes) isSet() bool { return len(r.Starts) > 0 || r.Search }

func (r *Regimes) resolve(d Data) error {
	const (
		// Near an end of the series, a start fits a few odd years and not a regime.
		shortestShare   = 0.15
		shortestDefault = 5
	)
	if r.Shortest != 0 && !r.Search {
		return check.Invalid("Regimes.Shortest limits a search, and Search is not set")
	}
	if !r.isSet() {
		if r.Level || r.Shape || r.Sigma || r.At != 0 {
			return check.Invalid("Regimes has settings, but neither Starts nor Search")
		}
		return nil
	}
	if !r.Shape && !r.Sigma {
		r.Level = true
	}
	first, last := d.Year(0), d.Year(d.Len()-1)
	if r.At != 0 && (r.At < first || r.At > last) {
		return check.Invalid("Regimes.At is %d, but the pairs run from %d to %d", r.At, first, last)
	}
	if err := r.checkStarts(d); err != nil {
		return err
	}
	if !r.Search {
		return nil
	}
	if r.Shortest == 0 {
		r.Shortest = max(shortestDefault, int(math.Round(shortestShare*float64(d.Len()))))
	}
	if err := check.Between("Regimes.Shortest", r.Shortest, MinPairs, check.MaxYears); err != nil {
		return err
	}
	if len(r.candidates(d)) == 0 {
		return check.Invalid("no start of a regime leaves %d of the %d pairs on either side", r.Shortest, d.Len())
	}
	return nil
}

func (r Regimes) checkStarts(d Data) error {
	first, last := d.Year(0), d.Year(d.Len()-1)
	for i, start := range r.Starts {
		if start <= first || start > last {
			return check.Invalid("a regime starts in %d, but the pairs run from %d to %d", start, first, last)
		}
		if i > 0 && start <= r.Starts[i-1] {
			return check.Invalid("the regimes' start %d follows %d; they must ascend", start, r.Starts[i-1])
		}
	}
	for regime, pairs := range pairsByRegime(d, r.Starts) {
		if pairs < MinPairs {
			return check.Invalid("the regime from %d has %d pairs; at least %d are needed",
				append([]int{first}, r.Starts...)[regime], pairs, MinPairs)
		}
	}
	return nil
}

// regimeAt returns the regime of a year, counting from zero.
func regimeAt(starts []int, year int) int {
	regime, isStart := slices.BinarySearch(starts, year)
	if isStart {
		return regime + 1
	}
	return regime
}

func pairsByRegime(d Data, starts []int) []int {
	pairs := make([]int, len(starts)+1)
	for i := range d.Len() {
		pairs[regimeAt(starts, d.Year(i))]++
	}
	return pairs
}

// with returns the given starts and one more.
func (r Regimes) with(start int) []int {
	return slices.Insert(slices.Clone(r.Starts), regimeAt(r.Starts, start), start)
}

// candidates returns the years in which the search may start a regime.
func (r Regimes) candidates(d Data) (years []int) {
	for i := range d.Len() {
		year := d.Year(i)
		split := regimeAt(r.Starts, year)
		pairs := pairsByRegime(d, r.with(year))
		if min(pairs[split], pairs[split+1]) >= r.Shortest {
			years = append(years, year)
		}
	}
	return years
}

// maximise returns the best estimate on a series, after any search for a regime.
func (x *extension) maximise(s series) (estimate, error) {
	const tie = 1e-7 // a later start must gain more than this

	if !x.Regimes.Search {
		return x.maximiseAt(s, x.Regimes.Starts)
	}
	var (
		best        estimate
		searched    fishref.Series
		lastFailure error
	)
	highest := math.Inf(-1)
	for _, year := range x.Regimes.candidates(x.data) {
		e, err := x.maximiseAt(s, x.Regimes.with(year))
		if errors.Is(err, errTooFewPairs) {
			lastFailure = err
			continue
		}
		if err != nil {
			return estimate{}, err
		}
		searched.Years = append(searched.Years, year)
		searched.Values = append(searched.Values, e.logLik)
		if e.objective() > highest+tie {
			best = e
			highest = e.objective()
		}
	}
	if searched.Len() == 0 {
		return estimate{}, lastFailure
	}
	best.searched = searched
	return best, nil
}

func (x *extension) maximiseAt(s series, starts []int) (estimate, error) {
	l, err := x.newLikelihood(s, starts)
	if err != nil {
		return estimate{}, err
	}
	return l.maximum()
}

// objective is what a fit maximises: the log-likelihood and any log prior.
func (e estimate) objective() float64 { return e.logLik + e.logPrior(e.shapes) }

// chosenRegime returns that for which predictions are made.
func (l *likelihood) chosenRegime() int {
	if l.Regimes.At == 0 {
		return len(l.starts)
	}
	return regimeAt(l.starts, l.Regimes.At)
}

// span returns the years of a regime's first and last pairs.
func (l *likelihood) span(regime int) fishref.Range {
	first, _ := slices.BinarySearch(l.regimeOf, regime)
	end, _ := slices.BinarySearch(l.regimeOf, regime+1)
	return fishref.Range{First: l.data.Year(first), Last: l.data.Year(end - 1)}
}

func (e estimate) describeRegimes(rho float64) (regimes []Regime) {
	if !e.Regimes.isSet() {
		return nil
	}
	for regime, pairs := range pairsByRegime(e.data, e.starts) {
		regimes = append(regimes, Regime{Years: e.span(regime), Pairs: pairs, Draw: e.drawOf(regime, rho)})
	}
	return regimes
}

// nameChosenRegime gives its years, unless a search can move them from one resample to the next.
func (e estimate) nameChosenRegime() string {
	switch {
	case e.Regimes.Search && e.Regimes.At == 0:
		return "the last regime"
	case e.Regimes.Search:
		return fmt.Sprintf("the regime that includes %d", e.Regimes.At)
	case e.Regimes.At == 0:
		return fmt.Sprintf("the last regime, of %s,", e.span(e.chosenRegime()))
	}
	return fmt.Sprintf("the regime of %s", e.span(e.chosenRegime()))
}

func (e estimate) noteRegimes() (notes fishref.Notes) {
	const asLikely = 2 // a start that loses less log-likelihood than this

	if !e.Regimes.isSet() {
		return nil
	}
	notes = notes.With(fishref.NoteAssumed, "%s is the one that is reported and simulated", e.nameChosenRegime())
	var rivals []int
	for i, year := range e.searched.Years {
		switch {
		case !slices.Contains(e.starts, year):
			if e.logLik-e.searched.Values[i] < asLikely {
				rivals = append(rivals, year)
			}
		case i == 0 || i == e.searched.Len()-1:
			notes = notes.With(fishref.NoteBoundary,
				"the %s curve's new regime starts in %d, at an end of the years that were searched", e.name, year)
		}
	}
	if len(rivals) > 0 {
		notes = notes.With(fishref.NoteSecondPeak,
			"the %s curve's new regime could about as well start in %d of the other years, within %s",
			e.name, len(rivals), fishref.Range{First: rivals[0], Last: rivals[len(rivals)-1]})
	}
	return notes
}

// bevertonHoltSlopeFamily has the slope at the origin as its level, for regimes that
// share only that. Its shape stops just short of a constant, whose slope is infinite.
func bevertonHoltSlopeFamily(d Data) *family {
	const nearlyConstant = 1e-4 // of the gap between the grid's last two shapes

	f := bevertonHoltFamily(d)
	grid := f.grids[0]
	last := len(grid) - 1
	grid[last] -= nearlyConstant * (grid[last] - grid[last-1])
	scale := newSample(d).scale
	f.curve = func(slope float64, p shape) Curve { return bevertonHoltOfShape(slope*(1-p[0])*scale, p[0], scale) }
	return f
}
