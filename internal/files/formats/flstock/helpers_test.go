package flstock_test

import (
	"bytes"
	"math"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/internal/files/robject"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/internal/testsupport/rsave"
	"github.com/fishref/fishref/stock"
)

const testdata = "../../../../testdata/r/"

// The dimensions of an FLQuant after the age and the year.
const (
	unit = 2 + iota
	season
	area
	iter
)

// miniSSB is that of the test files, as R worked it out.
var miniSSB = []float64{998.049290, 1255.689015, 1407.711631, 1484.602629, 1519.330266, 1530.758145}

// mini returns the FLStock of the test files: ages 1 to 3+ in 2001 to 2006, whose cohorts
// follow F and M exactly. Half of age 1 is discarded.
func mini(tb testing.TB) *robject.Object {
	tb.Helper()
	data, err := os.ReadFile(testdata + "ascii.rds")
	require.NoError(tb, err)
	saved, err := robject.Decode(string(data))
	require.NoError(tb, err)
	return saved.Object
}

// changed returns the stock with each value of some slots changed. The index counts ages first.
func changed(o *robject.Object, change func(i int, x float64) float64, slots ...string) *robject.Object {
	for _, slot := range slots {
		q := *o.Attr(slot)
		q.Numbers = slices.Clone(q.Numbers)
		for i, x := range q.Numbers {
			q.Numbers[i] = change(i, x)
		}
		o = rsave.With(o, slot, &q)
	}
	return o
}

func scaled(o *robject.Object, factor float64, slots ...string) *robject.Object {
	return changed(o, func(_ int, x float64) float64 { return factor * x }, slots...)
}

func emptied(o *robject.Object, slots ...string) *robject.Object {
	return scaled(o, math.NaN(), slots...)
}

func withUnits(o *robject.Object, slot, units string) *robject.Object {
	return rsave.With(o, slot, rsave.With(o.Attr(slot), "units", rsave.Texts(units)))
}

func withRange(o *robject.Object, name string, x float64) *robject.Object {
	at := slices.Index(o.Attr("range").Names(), name)
	return changed(o, func(i int, old float64) float64 {
		if i == at {
			return x
		}
		return old
	}, "range")
}

func withLabels(q *robject.Object, dim int, labels *robject.Object) *robject.Object {
	sides := *q.Attr("dimnames")
	sides.Items = slices.Clone(sides.Items)
	sides.Items[dim] = labels
	dims := slices.Clone(q.Attr("dim").Numbers)
	dims[dim] = float64(len(labels.Strings))
	return rsave.With(rsave.With(q, "dimnames", &sides), "dim", rsave.Numbers(dims...))
}

// bound puts stocks side by side along a dimension. They must have one of each later one.
func bound(dim int, labels []string, stocks ...*robject.Object) *robject.Object {
	whole := stocks[0]
	for _, a := range stocks[0].Attributes {
		if !a.Value.Is("FLQuant") {
			continue
		}
		q := withLabels(a.Value, dim, rsave.Texts(labels...))
		q.Numbers = nil
		for _, s := range stocks {
			q.Numbers = append(q.Numbers, s.Attr(a.Name).Numbers...)
		}
		whole = rsave.With(whole, a.Name, q)
	}
	return whole
}

var (
	caughtSlots = []string{"catch.n", "landings.n", "discards.n", "catch", "landings", "discards"}
	fishSlots   = append([]string{"stock.n"}, caughtSlots...)
)

func tryRead(o *robject.Object, options stock.ReadOptions) (stock.Stock, error) {
	return stock.Read(bytes.NewReader(rsave.RDS(o)), "s.rds", options)
}

func read(t *testing.T, o *robject.Object, options stock.ReadOptions) stock.Stock {
	t.Helper()
	s, err := tryRead(o, options)
	require.NoError(t, err)
	return s
}

func historyOf(t *testing.T, s stock.Stock) stock.Summary {
	t.Helper()
	h, err := s.History()
	require.NoError(t, err)
	return h
}

func notesOf(s stock.Stock) string { return conformance.NoteText(s.Notes) }

func times(factor float64, xs []float64) []float64 {
	return stats.Map(xs, func(x float64) float64 { return factor * x })
}

func pooled(t *testing.T, o *robject.Object, options stock.ReadOptions) stock.Stock {
	t.Helper()
	entries, err := stock.ReadIterations(bytes.NewReader(rsave.RDS(o)), "s.rds", options)
	require.NoError(t, err)
	s, err := stock.PoolIterations(entries)
	require.NoError(t, err)
	return s
}
