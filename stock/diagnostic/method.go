package diagnostic

import (
	"cmp"
	"context"
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/xsa"
)

// A Method assesses a stock from its catch at age and its surveys. The data have no N, F or
// other result of an assessment, and are the method's own copy. Each replicate has its own
// copy of the method too, made as for a rule of package hcr.
//
// If its error wraps [fishref.ErrNotConverged], the replicate is left out and counted. Any
// other error stops the test.
type Method interface {
	Fit(ctx context.Context, data stock.Stock) (Fit, error)
}

// A Fit is what an assessment makes of some data. Only N and F are needed, so the
// assessment in a stock's own files is Fit{N: s.N, F: s.F}.
type Fit struct {
	// Name labels tables and figures.
	Name string `json:"name"`
	// N and F have the ages of the catch, and two years or more.
	N stock.Table `json:"n"`
	F stock.Table `json:"f"`
	// M is for a method that estimates it. By default it is that of the data.
	M stock.Table `json:"m,omitzero"`
	// Catch is the fitted catch numbers. Where it has no value, Baranov's equation gives one.
	Catch stock.Table `json:"catch,omitzero"`
	// Surveys is empty, or has the fitted index of each of the data's surveys, in order. Where
	// it has no value, the index is a constant catchability at that age times the fish alive.
	Surveys []stock.Table `json:"surveys,omitempty"`
	Notes   fishref.Notes `json:"notes"`
}

// XSA is the [Method] of [xsa.Fit].
type XSA struct {
	// Name is "XSA" by default.
	Name    string      `json:"name"`
	Options xsa.Options `json:"options"`
}

// Fit implements [Method]. Its fitted catch is the observed, which XSA takes as exact.
func (m XSA) Fit(ctx context.Context, data stock.Stock) (Fit, error) {
	r, err := xsa.FitContext(ctx, data, m.Options)
	if err != nil {
		return Fit{}, err
	}
	fit := Fit{
		Name:  cmp.Or(m.Name, "XSA"),
		N:     r.Stock.N,
		F:     r.Stock.F,
		Catch: r.Stock.Catch.Numbers,
		Notes: r.Notes,
	}
	for i, survey := range r.Surveys {
		fit.Surveys = append(fit.Surveys, fittedIndex(data.Surveys[i].Index, survey))
	}
	return fit, nil
}

// fittedIndex takes the residuals out of an index. It has no value where XSA used none.
func fittedIndex(observed stock.Table, fit xsa.SurveyFit) stock.Table {
	residuals := map[int]fishref.Series{}
	for _, c := range fit.Ages {
		residuals[c.Age] = c.Residuals
	}
	return like(observed, func(age, year int) float64 {
		residual, isUsed := residuals[age].At(year)
		if !isUsed {
			return math.NaN()
		}
		return cell(observed, age, year) * math.Exp(-residual)
	})
}

// like returns a new table with the ages and years of another.
func like(t stock.Table, value func(age, year int) float64) stock.Table {
	if t.IsZero() {
		return stock.Table{}
	}
	return stock.Table(atage.Build(t.Ages, t.Years, value))
}

// cell returns a table's value, or NaN if it has none.
func cell(t stock.Table, age, year int) float64 {
	return atage.Table(t).Cell(age, year)
}
