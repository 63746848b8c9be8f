package risk

import (
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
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
	// Schedules take the place of the forecast's schedule, each in its own year.
	// The years run from the start's to that after the advice year, for NextSSB.
	Schedules []YearSchedule `json:"schedules,omitempty"`
	// Recruits take the place of the curve's, or of the start's, in those years.
	Recruits fishref.Series `json:"recruits,omitzero"`
}

// An Outcome is one year of a deterministic forecast under one target.
type Outcome struct {
	Year     int     `json:"year"`
	Target   Target  `json:"target"`
	F        float64 `json:"f"`
	Catch    float64 `json:"catch"`
	Landings float64 `json:"landings"`
	// Discards are the catch that is not landed, by-catch included.
	Discards float64 `json:"discards"`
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

// Forecast is the short-term forecast: deterministic, through the intermediate
// year to a table of catch options for the advice year. The customary curve is
// an [srr.Constant] at the geometric mean recruitment. The start's CV, draws and
// residual play no part; [Project] uses them.
func Forecast(s perrecruit.Schedule, c srr.Curve, start Start, o ForecastOptions) (CatchOptions, error) {
	population, conditions, err := newDeterministic(s, c, start, o.ExtraLag)
	if err != nil {
		return CatchOptions{}, err
	}
	beginsAtStatusQuo := len(o.Intermediate) == 0 && !o.NoIntermediate
	usesStatusQuo := beginsAtStatusQuo || slices.ContainsFunc(slices.Concat(o.Intermediate, o.Options), isStatusQuo)
	if err := o.resolve(start.F); err != nil {
		return CatchOptions{}, err
	}
	adviceYear := start.Year + len(o.Intermediate)
	years, err := o.conditionsByYear(s, conditions, fishref.Range{First: start.Year, Last: adviceYear + 1})
	if err != nil {
		return CatchOptions{}, err
	}
	if recruits, isGiven := o.Recruits.At(start.Year); isGiven {
		population.N[0] = recruits
	}

	var notes fishref.Notes
	if usesStatusQuo {
		notes = dynamics.ReviewStatusQuo(start.F)
	}
	for t := range o.Intermediate {
		notes = notes.Merge(noteImmovable(o.Intermediate[t:t+1], *years[t].Year))
	}
	notes = notes.Merge(noteImmovable(o.Options, *years[len(o.Intermediate)].Year))
	if len(o.Options) == 0 {
		o.Options = defaultCatchOptions(start.F)
		if start.F == 0 {
			notes = notes.With(fishref.NoteUninformative,
				"the default options are multiples of the status quo F, which is zero; set Options")
		}
	}
	table := CatchOptions{Settings: o, Notes: notes}

	// Each intermediate year moves the stock on. The options all start from where it ends.
	for t, target := range o.Intermediate {
		outcome := tryTarget(population, years[t], years[t+1], target, start.F)
		outcome.Year = start.Year + t
		table.Intermediate = append(table.Intermediate, outcome)
		population.Step(years[t], outcome.F)
	}
	advised := len(o.Intermediate)
	table.Options = stats.Map(o.Options, func(target Target) Outcome {
		outcome := tryTarget(population, years[advised], years[advised+1], target, start.F)
		outcome.Year = adviceYear
		return outcome
	})
	if population.Err != nil {
		return CatchOptions{}, population.Err
	}
	table.noteUnmet(table.Intermediate)
	table.noteUnmet(table.Options)
	return table, nil
}

// resolve checks the targets, copies the lists, and fills in the default intermediate year.
func (o *ForecastOptions) resolve(statusQuoF float64) error {
	if err := validateTargets(o.Intermediate); err != nil {
		return check.In("Intermediate", err)
	}
	if err := validateTargets(o.Options); err != nil {
		return check.In("Options", err)
	}
	if o.NoIntermediate && len(o.Intermediate) > 0 {
		return check.Invalid("both Intermediate and NoIntermediate are set")
	}
	o.Intermediate = slices.Clone(o.Intermediate)
	o.Options = slices.Clone(o.Options)
	o.Schedules = cloneSchedules(o.Schedules)
	o.Recruits = o.Recruits.Clone()
	if !o.NoIntermediate && len(o.Intermediate) == 0 {
		o.Intermediate = []Target{{Quantity: F, Value: statusQuoF}}
	}
	return nil
}

// defaultCatchOptions returns 0 to 2 times the status quo F, in steps of a quarter.
func defaultCatchOptions(statusQuoF float64) []Target {
	const (
		mostMultiple = 2
		rows         = 4*mostMultiple + 1
	)
	fs := solve.Linear(0, mostMultiple*statusQuoF, rows)
	return stats.Map(fs, func(f float64) Target { return Target{Quantity: F, Value: f} })
}

// tryTarget returns what a year would be under a target, and does not end it.
func tryTarget(population *dynamics.Population, now, next dynamics.Conditions, target Target, statusQuo float64) Outcome {
	f, met := population.Solve(target.internal().Given(statusQuo), now, next, perrecruit.MaxF)
	tried := population.Try(now, f)
	return Outcome{
		Target:   target,
		F:        f,
		Catch:    tried.Catch,
		Landings: tried.Landings,
		Discards: tried.Discards(),
		Recruits: tried.Recruits,
		SSB:      tried.SSB,
		NextSSB:  population.NextSSB(now, next, f),
		Met:      met,
		Numbers:  slices.Clone(population.N),
	}
}

func (c *CatchOptions) noteUnmet(rows []Outcome) {
	for _, row := range rows {
		if !row.Met {
			c.Notes = c.Notes.With(fishref.NoteShortfall,
				"a target %s of %s cannot be met in %d; the row is for F = %g",
				row.Target.Quantity, format.Number(row.Target.Value), row.Year, row.F)
		}
	}
}

// newDeterministic returns a population, and the conditions of its usual year.
func newDeterministic(
	s perrecruit.Schedule, c srr.Curve, start Start, extraLag int,
) (*dynamics.Population, dynamics.Conditions, error) {
	stock, err := dynamics.Compiled(dynamics.Model{
		Biology:     []perrecruit.Schedule{s},
		Recruitment: []srr.Draw{{Curve: c}},
		ExtraLag:    extraLag,
	})
	if err != nil {
		return nil, dynamics.Conditions{}, err
	}
	lag := dynamics.LagOf(c, stock.Lag)
	if err := dynamics.Start(start).Validate(len(s.M), lag); err != nil {
		return nil, dynamics.Conditions{}, err
	}
	ownCurve, err := stock.Curve(0)
	if err != nil {
		return nil, dynamics.Conditions{}, err
	}
	population := dynamics.NewPopulation(dynamics.Start(start), ownCurve, lag)
	return population, dynamics.Conditions{Year: &stock.MeanYear, Deviation: 1}, nil
}
