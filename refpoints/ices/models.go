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
// It may be the Model of an [srr.ExtendedModel], [srr.CappedModel] or [srr.ConstrainedModel].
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

// unwrap returns the model inside an extended, capped or constrained one, and a function
// that gives a copy with another inside. Both are nil for any other model.
func unwrap(model srr.Model) (inner srr.Model, rewrap func(srr.Model) srr.Model) {
	if m, ok := asExtended(model); ok {
		return m.Model, func(other srr.Model) srr.Model {
			m.Model = other
			return m
		}
	}
	switch m := model.(type) {
	case srr.CappedModel:
		return m.Model, func(other srr.Model) srr.Model {
			m.Model = other
			return m
		}
	case srr.ConstrainedModel:
		return m.Model, func(other srr.Model) srr.Model {
			m.Model = other
			return m
		}
	}
	return nil, nil
}

func recordOf(m srr.Model) srr.ModelRecord {
	if isAtBlim(m) {
		return atBlimRecord
	}
	record := srr.RecordOf(m)
	if inner, _ := unwrap(m); inner != nil {
		innerRecord := recordOf(inner)
		record.Inner = &innerRecord
	}
	return record
}

// restoreModels is [replay.Models] for a list that may hold [HockeyStickAtBlim].
func restoreModels(given []srr.Model, stored []srr.ModelRecord) ([]srr.Model, []srr.ModelRecord, error) {
	models := slices.Clone(given)
	for i := 0; len(given) == 0 && i < len(stored); i++ {
		model, err := restoreModel(stored[i])
		if err != nil {
			return nil, nil, err
		}
		models = append(models, model)
	}
	if len(models) == 0 {
		return nil, nil, nil
	}
	return models, stats.Map(models, recordOf), nil
}

func restoreModel(stored srr.ModelRecord) (srr.Model, error) {
	if stored == atBlimRecord {
		return HockeyStickAtBlim{}, nil
	}
	if strings.HasPrefix(stored.Name, "hockey-at") {
		return nil, check.Invalid("the stored model %q is spelt %q, or \"hockey\" with a breakpoint",
			stored.Name, atBlimRecord.Name)
	}

	// Package srr does not know a break at Blim, so it restores the outer model about a stand-in.
	outer := stored
	if stored.Inner != nil {
		outer.Inner = &srr.ModelRecord{Name: "hockey"}
	}
	restored, _, err := replay.Models(nil, []srr.ModelRecord{outer})
	if err != nil {
		return nil, err
	}
	_, rewrap := unwrap(restored[0])
	if rewrap == nil {
		return restored[0], nil
	}
	inner, err := restoreModel(*stored.Inner)
	if err != nil {
		return nil, err
	}
	return rewrap(inner), nil
}

// withBlim returns models that can be fitted.
func withBlim(models []srr.Model, blim float64) []srr.Model {
	return stats.Map(models, func(m srr.Model) srr.Model { return brokenAt(m, blim) })
}

func brokenAt(m srr.Model, blim float64) srr.Model {
	if isAtBlim(m) {
		return srr.HockeyStickModel{Breakpoint: blim}
	}
	if inner, rewrap := unwrap(m); inner != nil {
		return rewrap(brokenAt(inner, blim))
	}
	return m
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
	if extended, ok := asExtended(m); ok {
		return describeModel(extended.Model) + describeOptions(extended.Options)
	}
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
		case record.Options != nil && *record.Inner == atBlimRecord:
			named[i].Model = strings.Replace(share.Model, "hockey", atBlimRecord.Name, 1)
		case isShared && record == atBlimRecord:
			named[i].Model = record.Name
		case isShared && record.Breakpoint != 0:
			named[i].Model = fmt.Sprintf("hockey_at_%g", record.Breakpoint)
		}
	}
	return named
}
