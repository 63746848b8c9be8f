package risk

import (
	"cmp"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/population/dynamics"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/srr"
)

// ForecastOptions are the settings of [Forecast].
type ForecastOptions struct {
	// Intermediate is what is assumed for each year before the advice year. By
	// default there is one, at the start's F. NoIntermediate makes the start's
	// year the advice year.
	Intermediate   []Target `json:"intermediate"`
	NoIntermediate bool     `json:"no_intermediate"`
	// Options are the rows of the table. By default they are 0 to 2 times the
	// start's F, in steps of a quarter.
	Options []Target `json:"options"`
	// ExtraLag is as in [Model].
	ExtraLag int `json:"extra_lag"`
}

// An Outcome is one year of a deterministic forecast under one target.
type Outcome struct {
	Year     int     `json:"year"`
	Target   Target  `json:"target"`
	F        float64 `json:"f"`
	Catch    float64 `json:"catch"`
	Landings float64 `json:"landings"`
	Recruits float64 `json:"recruits"`
	SSB      float64 `json:"ssb"`
	// NextSSB is that of the year after, at the same F.
	NextSSB float64 `json:"next_ssb"`
	// Met is false if no F up to [perrecruit.MaxF] meets the target. The outcome
	// is then the nearest one.
	Met bool `json:"met"`
	// Numbers are at the start of the year.
	Numbers []float64 `json:"numbers"`
}

// A CatchOptions table is the result of [Forecast].
type CatchOptions struct {
	Intermediate []Outcome       `json:"intermediate"`
	Options      []Outcome       `json:"options"`
	Settings     ForecastOptions `json:"settings"`
	Notes        fishref.Notes   `json:"notes"`
}

// newDeterministic returns a population, and the conditions of all its years.
func newDeterministic(s perrecruit.Schedule, c srr.Curve, start Start, extraLag int) (*dynamics.Population, dynamics.Conditions, error) {
	stock, err := dynamics.Compiled(dynamics.Model{Biology: []perrecruit.Schedule{s}, Recruitment: []srr.Draw{{Curve: c}}, ExtraLag: extraLag})
	if err != nil {
		return nil, dynamics.Conditions{}, err
	}
	stock.Lag = dynamics.LagOf(c, stock.Lag)
	if err := dynamics.Start(start).Validate(len(s.M), stock.Lag); err != nil {
		return nil, dynamics.Conditions{}, err
	}
	c, err = stock.Curve(0)
	if err != nil {
		return nil, dynamics.Conditions{}, err
	}
	return dynamics.NewPopulation(dynamics.Start(start), c, stock.Lag), dynamics.Conditions{Year: &stock.MeanYear, Deviation: 1}, nil
}

// Forecast is the short-term forecast: deterministic, through the intermediate
// year to a table of catch options for the advice year. The customary curve is
// an [srr.Constant] at the geometric mean recruitment. The start's CV plays no
// part; [Project] uses it.
func Forecast(s perrecruit.Schedule, c srr.Curve, start Start, o ForecastOptions) (CatchOptions, error) {
	p, year, err := newDeterministic(s, c, start, o.ExtraLag)
	if err != nil {
		return CatchOptions{}, err
	}
	if err := validateTargets(o.Intermediate); err != nil {
		return CatchOptions{}, check.In("Intermediate", err)
	}
	if err := validateTargets(o.Options); err != nil {
		return CatchOptions{}, check.In("Options", err)
	}
	o.Intermediate, o.Options = slices.Clone(o.Intermediate), slices.Clone(o.Options)
	if o.NoIntermediate && len(o.Intermediate) > 0 {
		return CatchOptions{}, check.Invalid("both Intermediate and NoIntermediate are set")
	}
	if !o.NoIntermediate && len(o.Intermediate) == 0 {
		o.Intermediate = []Target{{F, start.F}}
	}
	notes := immovable(slices.Concat(o.Intermediate, o.Options), *year.Year)
	if len(o.Options) == 0 && start.F == 0 {
		notes = notes.With(fishref.NoteUninformative, "the default options are multiples of the status quo F, which is zero; set Options")
	}
	if len(o.Options) == 0 {
		o.Options = stats.Map(solve.Linear(0, 2*start.F, 9), func(f float64) Target { return Target{F, f} })
	}
	table := CatchOptions{Settings: o, Notes: notes}
	try := func(t Target) Outcome {
		f, met := p.Solve(t.internal(), year, year, perrecruit.MaxF)
		now, when := p.Try(year, f), start.Year+len(table.Intermediate)
		if !met {
			table.Notes = table.Notes.With(fishref.NoteShortfall, "a target %s of %s cannot be met in %d; the row is for F = %g", t.Quantity, format.Number(t.Value), when, f)
		}
		return Outcome{when, t, f, now.Catch, now.Landings, now.Recruits, now.SSB, p.NextSSB(year, year, f), met, slices.Clone(p.N)}
	}
	for _, t := range o.Intermediate {
		outcome := try(t)
		table.Intermediate = append(table.Intermediate, outcome)
		p.Step(year, outcome.F)
	}
	table.Options = stats.Map(o.Options, try)
	if p.Err != nil {
		return CatchOptions{}, p.Err
	}
	return table, nil
}

// ReplacementYieldOptions are the settings of [ReplacementYield].
type ReplacementYieldOptions struct {
	// Years is 10 by default.
	Years int `json:"years"`
	// ExtraLag is as in [Model].
	ExtraLag int `json:"extra_lag"`
}

// ReplacementYield returns the constant yield that leaves SSB, after ten years,
// where it began (ICES 2013, annex 6). Where fishing precedes spawning, both SSBs
// are those under that yield.
func ReplacementYield(s perrecruit.Schedule, c srr.Curve, start Start, o ReplacementYieldOptions) (float64, error) {
	p, year, err := newDeterministic(s, c, start, o.ExtraLag)
	if err = cmp.Or(err, check.Count("Years", &o.Years, 10, 1000)); err != nil {
		return 0, err
	}
	target, most := dynamics.Target{Quantity: dynamics.Landings}, p.Try(year, perrecruit.MaxF).Landings
	if s.Yield == perrecruit.Catch {
		target.Quantity, most = dynamics.Catch, p.Try(year, perrecruit.MaxF).Catch
	}
	allMet := true
	growth := func(yield float64) float64 {
		q := dynamics.NewPopulation(dynamics.Start(start), c, dynamics.LagOf(c, s.FirstAge+o.ExtraLag))
		var first, last float64
		target.Value, allMet = yield, true
		for t := range o.Years + 1 {
			f, met := q.Solve(target, year, year, perrecruit.MaxF)
			if last, allMet = q.Step(year, f).SSB, allMet && (met || t == o.Years); t == 0 {
				first = last
			}
		}
		err = cmp.Or(err, q.Err)
		return last - first
	}
	firstSSB := p.Try(year, 0).SSB
	if grows := edge.Above(firstSSB+growth(0), firstSSB); err != nil || !grows {
		return 0, cmp.Or(err, check.Undefined("SSB is no higher after %d years even with no fishing", o.Years))
	}
	yield, found := solve.FirstRoot(growth, most/64, 1.5, most)
	if growth(yield); err != nil || !found || !allMet {
		return 0, cmp.Or(err, check.Undefined("no constant yield that can be taken in every year brings SSB back to its start"))
	}
	return yield, nil
}

// A Survey sees numbers at age at a time of the year.
type Survey struct {
	// Catchability is the index per fish, for each age of the schedule.
	Catchability []float64 `json:"catchability"`
	// Timing is the fraction of the year gone.
	Timing float64 `json:"timing"`
}

// Predict returns the index at age, q N exp(-Timing x Z), that the survey should
// find in a year of a forecast; and the index of biomass, which is its sum
// weighted by stock weights.
func (v Survey) Predict(s perrecruit.Schedule, year Outcome) (atAge []float64, biomass float64, err error) {
	selectivity, err := s.Selectivity()
	if err = cmp.Or(err, check.Each("Catchability", v.Catchability, check.NonNegative), check.Fraction("Timing", v.Timing),
		check.Each("Numbers", year.Numbers, check.NonNegative), check.NonNegative("F", year.F)); err != nil {
		return nil, 0, err
	}
	if len(v.Catchability) != len(s.M) || len(year.Numbers) != len(s.M) {
		return nil, 0, check.Invalid("the schedule has %d ages, the catchability %d and the numbers %d", len(s.M), len(v.Catchability), len(year.Numbers))
	}
	for a, n := range year.Numbers {
		atAge = append(atAge, v.Catchability[a]*n*math.Exp(-v.Timing*(year.F*selectivity[a]+s.M[a])))
		biomass += atAge[a] * s.StockWeight[a]
	}
	return atAge, biomass, nil
}
