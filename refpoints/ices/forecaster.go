package ices

import (
	"fmt"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

// A forecaster tries targets in the advice year, all after the same intermediate years.
type forecaster struct {
	schedule perrecruit.Schedule
	recruits srr.Constant
	start    risk.Start
	options  ScenarioOptions
}

func (f *forecaster) run(t risk.Target) (risk.CatchOptions, error) {
	return risk.Forecast(f.schedule, f.recruits, f.start, risk.ForecastOptions{
		Intermediate:   f.options.Intermediate,
		NoIntermediate: len(f.options.Intermediate) == 0,
		Options:        []risk.Target{t},
		Schedules:      f.options.Schedules,
		Recruits:       f.options.Recruits,
	})
}

// try returns the advice year under a target.
func (f *forecaster) try(t risk.Target) (risk.Outcome, error) {
	table, err := f.run(t)
	if err != nil {
		return risk.Outcome{}, err
	}
	return table.Options[0], nil
}

func fishAt(f float64) risk.Target { return risk.Target{Quantity: risk.F, Value: f} }

func leaveNextYear(ssb float64) risk.Target { return risk.Target{Quantity: risk.NextSSB, Value: ssb} }

// requireMet refuses an intermediate year that cannot be, as every row would rest on it.
func requireMet(intermediate []risk.Outcome) error {
	for _, year := range intermediate {
		if !year.Met {
			return check.Undefined("the intermediate year cannot have %s: %s; check the units",
				describeTarget(year.Target, year.Year), whyUnmet(year))
		}
	}
	return nil
}

// describeTarget writes a target of a year, as in "SSB in 2015 = 150".
func describeTarget(t risk.Target, year int) string {
	return describeQuantity(t.Quantity, year) + " = " + format.Number(t.Value)
}

func describeQuantity(q risk.Quantity, year int) string {
	switch q {
	case risk.F:
		return "F"
	case risk.SSB:
		return fmt.Sprint("SSB in ", year)
	case risk.NextSSB:
		return fmt.Sprint("SSB in ", year+1)
	}
	return string(q)
}

// whyUnmet says how near an outcome comes to the target that it misses.
func whyUnmet(nearest risk.Outcome) string {
	q := nearest.Target.Quantity
	if q == risk.F {
		return fmt.Sprint("F is limited to ", perrecruit.MaxF)
	}
	reached := describeTarget(risk.Target{Quantity: q, Value: amountOf(nearest, q)}, nearest.Year)
	switch {
	case nearest.F > 0:
		return fmt.Sprintf("even an F of %g gives %s", nearest.F, reached)
	case q == risk.NextSSB:
		return "even no fishing gives " + reached
	case q == risk.SSB && nearest.SSB < nearest.Target.Value:
		return "even no fishing gives " + reached
	}
	return "any F gives " + reached
}

func amountOf(o risk.Outcome, q risk.Quantity) float64 {
	switch q {
	case risk.Catch:
		return o.Catch
	case risk.Landings:
		return o.Landings
	case risk.SSB:
		return o.SSB
	case risk.NextSSB:
		return o.NextSSB
	}
	return o.F
}
