package main

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
)

// compareWithEqSim notes the points that EqSim's time of spawning would move. Its choice
// among the three curves is the same as ours, since each has two parameters.
func compareWithEqSim(
	ctx context.Context, app *cli.App, m risk.Model, mean perrecruit.Schedule, ours risk.ScanResult,
) error {
	o := ours.Settings
	fishesFirst := slices.ContainsFunc(mean.FBeforeSpawning, func(share float64) bool { return share > 0 })
	isFSteady := o.Fcv == 0 && o.Btrigger == 0
	if o.LikeEqSim || isFSteady || !fishesFirst {
		return nil
	}
	o.F = nil
	o.Progress = nil
	o.LikeEqSim = true
	theirs, err := risk.Scan(ctx, m, o)
	if err != nil {
		return err
	}

	const noticeable = 0.02
	var moves []string
	compare := func(name string, before, after fishref.Value) {
		change := after.Or(math.NaN())/before.Or(math.NaN()) - 1
		if math.Abs(change) > noticeable {
			moves = append(moves, fmt.Sprintf("%s by %+.0f%%", name, 100*change))
		}
	}
	compare("Fmsy", ours.Fmsy, theirs.Fmsy)
	compare("Fmsy lower", ours.FmsyLower, theirs.FmsyLower)
	compare("Fmsy upper", ours.FmsyUpper, theirs.FmsyUpper)
	compare("F at 5% risk", ours.F05, theirs.F05)
	compare("F at 10% risk", ours.F10, theirs.F10)
	compare("F at 50% risk", ours.F50, theirs.F50)
	if len(moves) > 0 {
		app.Assume("EqSim's time of spawning would move %s; to follow it, set -like-eqsim", strings.Join(moves, ", "))
	}
	return nil
}
