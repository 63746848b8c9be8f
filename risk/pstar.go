package risk

import (
	"cmp"
	"context"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/perrecruit"
)

// PStarOptions are the settings of [PStarCatch].
type PStarOptions struct {
	// Intermediate is what is assumed for each year before that of the catch, from the
	// start's on. By default there is none.
	Intermediate []Target `json:"intermediate"`
	// Probabilities are the chances of overfishing: by default 0.1 to 0.5, in steps of 0.1.
	Probabilities []float64      `json:"probabilities"`
	Projection    ProjectOptions `json:"projection"`
}

// PStarCatches are the result of [PStarCatch].
type PStarCatches struct {
	Year   int     `json:"year"`
	Flimit float64 `json:"f_limit"`
	// Catches has one for each of the settings' Probabilities.
	Catches []float64 `json:"catches"`
	// AtLimit ends with a year at Flimit, whose catch is the overfishing limit.
	AtLimit  Projection    `json:"at_limit"`
	Settings PStarOptions  `json:"settings"`
	Notes    fishref.Notes `json:"notes"`
}

// PStarCatch returns the catches at which F exceeds a limit with given chances, as AGEPRO
// does. Catch rises with F, so each is that quantile of the replicates' catches at the limit.
func PStarCatch(ctx context.Context, m Model, start Start, flimit float64, o PStarOptions) (PStarCatches, error) {
	o.Intermediate = slices.Clone(o.Intermediate)
	o.Probabilities = slices.Clone(o.Probabilities)
	if len(o.Probabilities) == 0 {
		o.Probabilities = []float64{0.1, 0.2, 0.3, 0.4, 0.5}
	}
	if err := cmp.Or(
		check.Positive("the F limit", flimit),
		check.Each("Probabilities", o.Probabilities, check.Probability),
	); err != nil {
		return PStarCatches{}, err
	}
	if maxF := cmp.Or(o.Projection.MaxF, perrecruit.MaxF); edge.Above(flimit, maxF) {
		return PStarCatches{}, check.Invalid("the F limit is %g, but MaxF is %g", flimit, maxF)
	}

	keeping := o.Projection
	keeping.KeepTrajectories = true
	targets := slices.Concat(o.Intermediate, []Target{{Quantity: F, Value: flimit}})
	atLimit, err := Project(ctx, m, start, targets, keeping)
	if err != nil {
		return PStarCatches{}, err
	}
	last := len(o.Intermediate)
	limits := stats.Map(atLimit.Trajectories, func(run Trajectory) float64 { return run.Catch[last] })

	atLimit.Settings.KeepTrajectories = o.Projection.KeepTrajectories
	if !o.Projection.KeepTrajectories {
		atLimit.Trajectories = nil
	}
	o.Projection = atLimit.Settings
	return PStarCatches{
		Year:     start.Year + last,
		Flimit:   flimit,
		Catches:  stats.Quantiles(limits, o.Probabilities...),
		AtLimit:  atLimit,
		Settings: o,
		Notes:    atLimit.Notes,
	}, nil
}
