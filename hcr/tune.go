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
func Tune(
	ctx context.Context, m risk.Model, start risk.Start, procedure func(parameter float64) Procedure, o TuneOptions,
) (Tuned, error) {
	if err := o.resolve(); err != nil {
		return Tuned{}, err
	}
	lacksBlim := o.Goal != MaxYield && o.Evaluation.Blim == 0
	if procedure == nil || lacksBlim {
		return Tuned{}, check.Invalid("tuning needs a procedure, and a Blim for a limit on risk")
	}
	if len(o.Evaluation.FixedF) > 0 {
		return Tuned{}, check.Invalid(
			"Evaluation.FixedF turns feedback off, so no parameter could change the risk or the yield")
	}

	trial := o.Evaluation
	trial.KeepRuns = false
	loss := func(parameter float64) (float64, error) {
		e, err := Evaluate(ctx, m, start, procedure(parameter), trial)
		if err != nil {
			return 0, err
		}
		return o.Goal.loss(e.Performance), nil
	}
	search := o.findRiskLimit
	if o.Goal == MaxYield {
		search = o.findPeak
	}
	parameter, err := search(loss)
	if err != nil {
		return Tuned{}, err
	}

	e, err := Evaluate(ctx, m, start, procedure(parameter), o.Evaluation)
	if err != nil {
		return Tuned{}, err
	}
	if o.Goal == MaxYield && o.Risk != defaultRisk {
		e.Notes = e.Notes.With(fishref.NoteLeftOut, "Risk is not used, as the goal is the highest yield")
	}
	o.Evaluation = e.Settings
	return Tuned{Parameter: parameter, Evaluation: e, Settings: o}, nil
}

func (o *TuneOptions) resolve() error {
	return cmp.Or(
		check.Finite("Low", o.Low),
		check.Positive("High - Low", o.High-o.Low),
		check.Default("Risk", &o.Risk, defaultRisk, check.Probability),
		check.Choice("Goal", &o.Goal, LimitRisk3, LimitRisk1, LimitRisk2, MaxYield),
	)
}

// loss returns what the goal wants to be low: its risk, or minus the mean yield.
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

// findRiskLimit bisects for the parameter at which risk meets its limit, and keeps
// to the safe side.
func (o *TuneOptions) findRiskLimit(riskAt func(float64) (float64, error)) (float64, error) {
	// Ten halvings leave a thousandth of the range.
	const halvings = 10

	riskAtLow, err := riskAt(o.Low)
	if err != nil {
		return 0, err
	}
	riskAtHigh, err := riskAt(o.High)
	if err != nil {
		return 0, err
	}
	if edge.Above(riskAtLow, o.Risk) == edge.Above(riskAtHigh, o.Risk) {
		return 0, check.Undefined("the risk is %.3g at %g and %.3g at %g, so it does not cross %g between them",
			riskAtLow, o.Low, riskAtHigh, o.High, o.Risk)
	}

	safe, unsafe := o.Low, o.High
	if edge.Above(riskAtLow, o.Risk) {
		safe, unsafe = unsafe, safe
	}
	for range halvings {
		middle := (safe + unsafe) / 2
		riskAtMiddle, err := riskAt(middle)
		if err != nil {
			return 0, err
		}
		if edge.Above(riskAtMiddle, o.Risk) {
			unsafe = middle
		} else {
			safe = middle
		}
	}
	return safe, nil
}

// findPeak returns the parameter of the highest mean yield. It looks over a coarse
// grid, and then between the neighbours of the grid's best point.
func (o *TuneOptions) findPeak(lossAt func(float64) (float64, error)) (float64, error) {
	const (
		gridPoints = 9    // the ends, and each eighth of the range
		resolution = 2000 // half a thousandth of the range, on either side of the answer
	)

	// The minimiser cannot be stopped, so after a failure it runs out on zeros.
	var failure error
	loss := func(parameter float64) float64 {
		if failure != nil {
			return 0
		}
		value, err := lossAt(parameter)
		if err != nil {
			failure = err
			return 0
		}
		return value
	}

	grid := solve.Linear(o.Low, o.High, gridPoints)
	losses := stats.Map(grid, loss)
	best := floats.MinIdx(losses)
	last := len(grid) - 1
	below := grid[max(best-1, 0)]
	above := grid[min(best+1, last)]
	refined, refinedLoss := solve.Minimum(loss, below, above, (o.High-o.Low)/resolution)
	if failure != nil {
		return 0, failure
	}

	if refinedLoss < losses[best] {
		return refined, nil
	}
	if best == 0 || best == last {
		return 0, check.Undefined("mean yield is highest at %g, the end of the range", grid[best])
	}
	return grid[best], nil
}
