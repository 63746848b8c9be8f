package flstock

import (
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/robject"
	"github.com/fishref/fishref/internal/files/textfile"
	"github.com/fishref/fishref/internal/numerics/stats"
)

var estimateSlots = []names.Quantity{names.Numbers, names.Mortality}

// IsFit reports whether an object is the result of FLSAM, a4a, XSA or their like, which
// has N and F but not the stock's biology.
func IsFit(o *robject.Object) bool {
	hasSlots := IsQuant(o.Attr(string(names.Numbers))) && IsQuant(o.Attr(string(names.Mortality)))
	return hasSlots && !Is(o) && !isEquilibrium(o)
}

// ReadFit reads a fit that has no stock beside it.
func ReadFit(o *robject.Object, f textfile.File, want found.Request) (found.Content, error) {
	r := newReader(o, f)
	if err := r.findSlots(o, estimateSlots); err != nil {
		return found.Content{}, err
	}
	if err := r.read(want); err != nil {
		return found.Content{}, err
	}
	if ssb, _ := r.estimate(o, "logssb"); ssb.Len() > 0 {
		r.AddSeries(names.SSB, ssb, f)
	}
	r.readErrors(o)
	r.Note(fishref.NoteLeftOut, "this %s gives N and F, but weights, maturity and M are in its FLStock; "+
		"save the two together, or their sum", ClassOf(o))
	return r.Content, nil
}

// Suits reports whether a fit is that of a stock. It is if it has the stock's N or, where
// the stock has none, the stock's ages and years and at most one year more.
func Suits(stock, fit *robject.Object) bool {
	slot := string(names.Numbers)
	own, err := quantOf(stock.Attr(slot), slot, textfile.File{})
	if err != nil {
		return false
	}
	fitted, err := quantOf(fit.Attr(slot), slot, textfile.File{})
	if err != nil || !HasEstimates(fit) || !slices.Equal(own.ages, fitted.ages) {
		return false
	}
	extra := len(fitted.years) - len(own.years)
	if extra < 0 || extra > 1 || !slices.Equal(own.years, fitted.years[:len(own.years)]) {
		return false
	}
	if !HasEstimates(stock) {
		return true
	}
	const rounding = 1e-6
	isNear := func(x, y float64) bool { return math.Abs(x-y) <= rounding*y }
	first := own.block(place{})
	return slices.EqualFunc(first, fitted.block(place{})[:len(first)], isNear)
}

// takeEstimates does what adding a fit to a stock does in FLR, but keeps the observed catch.
func (r *reader) takeEstimates(fit *robject.Object) error {
	own, err := quantOf(r.object.Attr(string(names.Numbers)), string(names.Numbers), r.file)
	if err != nil {
		return err
	}
	if err := r.findSlots(fit, estimateSlots); err != nil {
		return err
	}
	for _, slot := range estimateSlots {
		if q := r.quants[slot]; q != nil && len(q.years) > len(own.years) {
			r.Note(fishref.NoteLeftOut, "the fit's N and F after %d are left out, as the stock's other slots end then",
				own.years[len(own.years)-1])
			q.keepYears(len(own.years))
		}
	}
	return nil
}

func (q *quant) keepYears(n int) {
	var values []float64
	for block := range slices.Chunk(q.Values, q.Dims[byAge]*q.Dims[byYear]) {
		values = append(values, block[:q.Dims[byAge]*n]...)
	}
	q.Values = values
	q.Dims[byYear] = n
	q.Labels[byYear] = q.Labels[byYear][:n]
	q.years = q.years[:n]
}

// readErrors takes the standard deviations that FLSAM gives. The fit may be nil.
func (r *reader) readErrors(fit *robject.Object) {
	u := &r.Reported.Uncertainty
	_, u.SSB = r.estimate(fit, "logssb")
	_, u.Recruits = r.estimate(fit, "logR")
	if inRange(fit, "minfbar") == float64(r.Fbar.First) && inRange(fit, "maxfbar") == float64(r.Fbar.Last) {
		_, u.F = r.estimate(fit, "logfbar")
	}
}

// estimate returns a series that FLSAM lists by its logarithm, and the standard deviation
// of that, in the years of the stock's N.
func (r *reader) estimate(fit *robject.Object, name string) (values, sd fishref.Series) {
	params := fit.Attr("params")
	labels := params.Get("name").Labels()
	logs := params.Column("value")
	deviations := params.Column("std.dev")
	fitted, err := quantOf(fit.Attr(string(names.Numbers)), name, r.file)
	if err != nil || len(logs) != len(labels) || len(deviations) != len(labels) || !r.Has(names.Numbers) {
		return values, sd
	}
	var rows []int
	for i, label := range labels {
		if label == name {
			rows = append(rows, i)
		}
	}
	if _, isRegular := fitted.Span(byYear); !isRegular || len(rows) != len(fitted.years) {
		return values, sd
	}

	series := func(of func(row int) float64) fishref.Series {
		all := stats.Map(rows, func(row int) float64 {
			if x := of(row); x >= 0 && x <= check.Huge {
				return x
			}
			return math.NaN()
		})
		return fishref.NewSeries(fitted.years[0], all).Within(r.table(names.Numbers).Years)
	}
	values = series(func(row int) float64 { return math.Exp(logs[row]) })
	sd = series(func(row int) float64 { return deviations[row] })
	return values, sd
}
