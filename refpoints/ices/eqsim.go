package ices

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/population/dynamics"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

// fishesBeforeSpawning reports whether EqSim's time of spawning can matter.
func fishesBeforeSpawning(m risk.Model) bool {
	selectivity := m.Selectivity
	if len(selectivity) == 0 {
		selectivity = m.Biology
	}
	mean, err := perrecruit.Average(m.Biology, selectivity)
	if err != nil {
		return false // the scan will give the error
	}
	year, err := dynamics.YearOf(mean, mean)
	return err == nil && year.EarlyFishing
}

// differInParameters reports whether EqSim's choice of curve can matter.
func differInParameters(models []srr.Model) bool {
	const unknown = 0 // as for a smoother, or a model of the user's own
	counts := stats.Map(models, func(m srr.Model) int {
		record := recordOf(m)
		switch {
		case isAtBlim(m), record.Breakpoint != 0, record.Name == "constant":
			return 1
		case record.Name == "hockey", record.Name == "ricker", record.Name == "bevholt":
			return 2
		}
		return unknown
	})
	return len(counts) > 1 && (slices.Contains(counts, unknown) || slices.Min(counts) != slices.Max(counts))
}

// conventions names those of EqSim's conventions that can move a stock's points.
func conventions(m risk.Model, o *Options) []string {
	var names []string
	if fishesBeforeSpawning(m) {
		names = append(names, "time of spawning")
	}
	if differInParameters(o.models()) || differInParameters(o.FlimModels) {
		names = append(names, "choice of curve")
	}
	return names
}

// reviewConventions notes what EqSim's conventions would do to a result, or that they
// were asked for in vain.
func reviewConventions(ctx context.Context, s stock.Stock, ours Result) (notes fishref.Notes, err error) {
	o := ours.Settings
	differences := conventions(ours.Inputs.Model, &o)
	if o.LikeEqSim && len(differences) == 0 {
		return notes.With(fishref.NoteLeftOut, "EqSim's conventions change nothing here, "+
			"as no fishing precedes spawning and no curve has more parameters than another"), nil
	}
	if o.LikeEqSim || len(differences) == 0 {
		return nil, nil
	}

	// The same random draws serve both runs, so little of a difference is chance.
	o.LikeEqSim = true
	o.Progress = nil
	theirs, err := derive(ctx, s, o, aims{})
	if err != nil {
		return nil, err
	}
	moves := movedPoints(ours.Points, theirs.Points)
	if len(moves) == 0 {
		return nil, nil
	}
	return notes.With(fishref.NoteAssumed, "EqSim's %s would move %s; to follow it, set LikeEqSim",
		strings.Join(differences, " and "), strings.Join(moves, ", ")), nil
}

// movedPoints describes each point of the advice sheet that differs by more than 2%.
func movedPoints(from, to Points) (moves []string) {
	const noticeable = 0.02
	compare := func(name string, before, after Point) {
		x, wasDefined := before.Value.Get()
		y, isDefined := after.Value.Get()
		switch {
		case wasDefined && isDefined && math.Abs(y/x-1) > noticeable:
			moves = append(moves, fmt.Sprintf("%s by %+.0f%%", name, 100*(y/x-1)))
		case wasDefined && !isDefined:
			moves = append(moves, name+" to undefined")
		case isDefined && !wasDefined:
			moves = append(moves, name+" to "+format.Number(y))
		}
	}
	compare("MSY Btrigger", from.MSYBtrigger, to.MSYBtrigger)
	compare("Flim", from.Flim, to.Flim)
	compare("Fp.05", from.Fp05, to.Fp05)
	compare("Fmsy", from.Fmsy, to.Fmsy)
	compare("Fmsy lower", from.FmsyLower, to.FmsyLower)
	compare("Fmsy upper", from.FmsyUpper, to.FmsyUpper)
	return moves
}
