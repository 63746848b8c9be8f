package hcr

import (
	"cmp"
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/risk"
)

// A Goal is what [Tune] aims for.
type Goal string

// The goals. The empty Goal means LimitRisk3, which is ICES's standard.
const (
	LimitRisk1 Goal = "risk1"
	LimitRisk2 Goal = "risk2"
	LimitRisk3 Goal = "risk3"
	MaxYield   Goal = "max_yield" // the highest mean yield
)

// TuneOptions are the settings of [Tune].
type TuneOptions struct {
	Evaluation Options `json:"evaluation"`
	// Low and High bound the parameter.
	Low  float64 `json:"low"`
	High float64 `json:"high"`
	Goal Goal    `json:"goal"`
	// Risk is the limit: 0.05 by default.
	Risk float64 `json:"risk"`
}

// Tuned is the result of [Tune].
type Tuned struct {
	Parameter  float64     `json:"parameter"`
	Evaluation Evaluation  `json:"evaluation"`
	Settings   TuneOptions `json:"settings"`
}

// Tune finds the value of one parameter at which risk just keeps to its limit,
// or at which mean yield peaks, to a thousandth of the range. With a harvest
// rate, those are the Hpa and Hmsy of Björnsson (2013). It is undefined if the
// answer is not inside the range.
func Tune(ctx context.Context, m risk.Model, start risk.Start, procedure func(parameter float64) Procedure, o TuneOptions) (Tuned, error) {
	if err := cmp.Or(check.Finite("Low", o.Low), check.Positive("High - Low", o.High-o.Low), check.Default("Risk", &o.Risk, defaultTuneRisk, check.Probability),
		check.Choice("Goal", &o.Goal, LimitRisk3, LimitRisk1, LimitRisk2, MaxYield)); err != nil {
		return Tuned{}, err
	}
	if procedure == nil || (o.Goal != MaxYield && o.Evaluation.Blim == 0) {
		return Tuned{}, check.Invalid("tuning needs a procedure, and a Blim for a limit on risk")
	}
	if len(o.Evaluation.FixedF) > 0 {
		return Tuned{}, check.Invalid("Evaluation.FixedF turns feedback off, so no parameter could change the risk or the yield")
	}
	trial := o.Evaluation
	trial.KeepRuns = false
	var failure error
	loss := func(x float64) float64 {
		if failure != nil {
			return 0
		}
		var e Evaluation
		e, failure = Evaluate(ctx, m, start, procedure(x), trial)
		return o.Goal.loss(e.Performance)
	}
	search := o.safest
	if o.Goal == MaxYield {
		search = o.best
	}
	x, err := search(loss)
	if err = cmp.Or(failure, err); err != nil {
		return Tuned{}, err
	}

	e, err := Evaluate(ctx, m, start, procedure(x), o.Evaluation)
	if err != nil {
		return Tuned{}, err
	}
	if o.Goal == MaxYield && o.Risk != defaultTuneRisk {
		e.Notes = e.Notes.With(fishref.NoteLeftOut, "Risk is not used, as the goal is the highest yield")
	}
	o.Evaluation = e.Settings
	return Tuned{Parameter: x, Evaluation: e, Settings: o}, nil
}

const defaultTuneRisk = 0.05

func (g Goal) loss(p Performance) float64 {
	switch {
	case g == MaxYield || p.Risks == nil:
		return -p.MeanYield.Value
	case g == LimitRisk1:
		return p.Risks.Risk1.Value
	case g == LimitRisk2:
		return p.Risks.Risk2.Value
	}
	return p.Risks.Risk3.Value
}

// safest bisects, and keeps to the safe side.
func (o *TuneOptions) safest(riskAt func(float64) float64) (float64, error) {
	safe, unsafe := o.Low, o.High
	low, high := riskAt(o.Low), riskAt(o.High)
	if edge.Above(low, o.Risk) == edge.Above(high, o.Risk) {
		return 0, check.Undefined("the risk is %.3g at %g and %.3g at %g, so it does not cross %g between them", low, o.Low, high, o.High, o.Risk)
	}
	if edge.Above(low, o.Risk) {
		safe, unsafe = unsafe, safe
	}
	for range 10 {
		if middle := (safe + unsafe) / 2; edge.Above(riskAt(middle), o.Risk) {
			unsafe = middle
		} else {
			safe = middle
		}
	}
	return safe, nil
}

func (o *TuneOptions) best(loss func(float64) float64) (float64, error) {
	grid := solve.Linear(o.Low, o.High, 9)
	values := stats.Map(grid, loss)
	i := floats.MinIdx(values)
	x, least := solve.Minimum(loss, grid[max(i-1, 0)], grid[min(i+1, len(grid)-1)], (o.High-o.Low)/2000)
	switch {
	case least < values[i]:
		return x, nil
	case i == 0 || i == len(grid)-1:
		return 0, check.Undefined("mean yield is highest at %g, the end of the range", grid[i])
	}
	return grid[i], nil
}
