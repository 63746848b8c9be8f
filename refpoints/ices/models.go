package ices

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/population/replay"
	"github.com/fishref/fishref/srr"
)

// HockeyStickAtBlim stands among the models of [Options] for a hockey stick that is
// broken at Blim, whatever that turns out to be. Its record is named "hockey_at_blim".
type HockeyStickAtBlim struct{}

// Fit is an error, as only [Derive] knows Blim.
func (HockeyStickAtBlim) Fit(srr.Data) (srr.Fit[srr.Curve], error) {
	return srr.Fit[srr.Curve]{}, check.Invalid(
		"HockeyStickAtBlim is for the options of ices.Derive; elsewhere, give srr.HockeyStickModel a Breakpoint")
}

var atBlimRecord = srr.ModelRecord{Name: "hockey_at_blim"}

func isAtBlim(m srr.Model) bool {
	switch m.(type) {
	case HockeyStickAtBlim, *HockeyStickAtBlim:
		return true
	}
	return false
}

func recordOf(m srr.Model) srr.ModelRecord {
	if isAtBlim(m) {
		return atBlimRecord
	}
	return srr.RecordOf(m)
}

// restoreModels is [replay.Models] for a list that may hold [HockeyStickAtBlim].
func restoreModels(given []srr.Model, stored []srr.ModelRecord) ([]srr.Model, []srr.ModelRecord, error) {
	models := slices.Clone(given)
	for i := 0; len(given) == 0 && i < len(stored); i++ {
		if stored[i] == atBlimRecord {
			models = append(models, HockeyStickAtBlim{})
			continue
		}
		if strings.HasPrefix(stored[i].Name, "hockey-at") {
			return nil, nil, check.Invalid("the stored model %q is spelt %q, or \"hockey\" with a breakpoint",
				stored[i].Name, atBlimRecord.Name)
		}
		one, _, err := replay.Models(nil, stored[i:i+1])
		if err != nil {
			return nil, nil, err
		}
		models = append(models, one...)
	}
	if len(models) == 0 {
		return nil, nil, nil
	}
	return models, stats.Map(models, recordOf), nil
}

// withBlim returns models that can be fitted.
func withBlim(models []srr.Model, blim float64) []srr.Model {
	return stats.Map(models, func(m srr.Model) srr.Model {
		if isAtBlim(m) {
			return srr.HockeyStickModel{Breakpoint: blim}
		}
		return m
	})
}

// Models returns the curves of the runs for Fmsy and Fp.05, ready to fit.
func (r Result) Models() ([]srr.Model, error) {
	o := r.Settings
	var err error
	o.Models, _, err = restoreModels(o.Models, o.ModelRecords)
	if err != nil {
		return nil, err
	}
	return withBlim(o.models(), r.Blim.Value.Or(0)), nil
}

// describeModel names a curve for a point's basis.
func describeModel(m srr.Model) string {
	record := recordOf(m)
	switch {
	case isAtBlim(m):
		return "a hockey stick broken at Blim"
	case record.Breakpoint != 0:
		return fmt.Sprintf("a hockey stick broken at %s", format.Number(record.Breakpoint))
	case record.Name == "hockey":
		return "a free hockey stick"
	case record.Name == "ricker":
		return "Ricker"
	case record.Name == "bevholt":
		return "Beverton-Holt"
	}
	return record.Name
}

func describeModels(models []srr.Model) string {
	return strings.Join(stats.Map(models, describeModel), " or ")
}

// namedApart tells a hockey stick with a fixed break from another among the shares.
func namedApart(shares []srr.Share, models []srr.Model) []srr.Share {
	named := slices.Clone(shares)
	for i, share := range shares {
		isShared := slices.ContainsFunc(slices.Concat(shares[:i], shares[i+1:]), func(other srr.Share) bool {
			return other.Model == share.Model
		})
		record := recordOf(models[i])
		switch {
		case isShared && record == atBlimRecord:
			named[i].Model = record.Name
		case isShared && record.Breakpoint != 0:
			named[i].Model = fmt.Sprintf("hockey_at_%g", record.Breakpoint)
		}
	}
	return named
}
