// Package wham interprets a fit of the Woods Hole Assessment Model: the R object, and its
// estimates as CSV. Version 1 has one stock. Version 2, as the last builds of version 1,
// puts stocks and regions before years and ages in its arrays.
package wham

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/files/fitted"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/robject"
	"github.com/fishref/fishref/internal/files/textfile"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// data is the path of the model's inputs.
const data = "input$data$"

// allStocks chooses the stocks of a fit together.
const allStocks = "all stocks"

// Is reports whether an object is a WHAM fit.
func Is(o *robject.Object) bool {
	return o.Get("rep", "NAA") != nil && o.Get("rep", "MAA") != nil && o.Get("rep", "FAA") != nil
}

// Stocks returns the names that choose among the stocks of a fit, or none if it has one stock.
func Stocks(o *robject.Object) []string {
	const mostStocks = 100
	n, err := o.Get("rep", "NAA").Array()
	if err != nil || len(n.Dims) != spatialDims || n.Dims[0] == 1 || n.Dims[0] > mostStocks {
		return nil
	}
	return append(labels(o.Get("input", "stock_names").Texts(), "stock", n.Dims[0]), allStocks)
}

// labels returns the names that were given if they tell all apart, and else numbered ones.
func labels(given []string, kind string, count int) []string {
	if len(given) == count && len(slices.Compact(slices.Sorted(slices.Values(given)))) == count {
		return slices.Clone(given)
	}
	numbered := make([]string, count)
	for i := range numbered {
		numbered[i] = fmt.Sprintf("%s_%d", kind, i+1)
	}
	return numbered
}

// spatialDims are stock, region, year and age.
const spatialDims = 4

type reader struct {
	*fitted.Model
	want found.Request

	isSpatial       bool
	stocks, regions int
	// rows counts the years of the arrays, with those of any projection.
	rows int
	// chosen lists the stocks that are read.
	chosen []int
	// fleets are their names, and rates their F.
	fleets []string
	rates  []atage.Table
}

// Read reads the object, which came from a file.
func Read(o *robject.Object, f textfile.File, want found.Request) (found.Content, error) {
	r := &reader{Model: fitted.New(o, f, found.WHAM, "the WHAM fit"), want: want}
	return r.Result(r.readExtent, r.chooseStocks, r.readRates, r.readStocks, r.readFbar, r.readSummary,
		r.readIndices, r.readPoints, r.readCurve, r.readUncertainty)
}

func (r *reader) readExtent() {
	n := r.Part("rep$NAA")
	r.isSpatial = len(n.Dims) == spatialDims
	r.stocks, r.regions = 1, 1
	if r.isSpatial {
		r.stocks, r.regions = n.Dim(0), n.Dim(1)
		n = n.Slice(0, 0).Slice(0, 0)
	}
	if len(n.Dims) != 2 {
		r.Failf("rep$NAA is %s, which is not by year and age", n.Shape())
	}
	r.rows = n.Dim(0)
	ages, isLabelled := robject.LabelSpan(r.Object.Get("ages.lab").Texts())
	if !isLabelled || ages.Len() != n.Dim(1) {
		ages = fishref.Range{First: 1, Last: n.Dim(1)}
	}
	r.SetExtent(ages, r.Span("years"))
	r.MarksPlusGroup = true

	switch {
	case r.rows < r.Years.Len():
		r.Failf("rep$NAA has %d years, but the model is of %v", r.rows, r.Years)
	case r.rows > r.Years.Len():
		r.Note(fishref.NoteLeftOut, "the years after %d are a projection, and are left out", r.Years.Last)
	}
	switch {
	case r.Object.Get("opt") == nil:
		r.Note(fishref.NoteNotConverged, "the model has no record of being fitted, so these may be its starting values")
	case r.Value("opt$convergence").Or(0) != 0:
		r.Note(fishref.NoteNotConverged, "WHAM's optimiser did not report convergence")
	}
}

func (r *reader) chooseStocks() {
	if r.stocks == 1 {
		r.chosen = []int{0}
		return
	}
	choices := Stocks(r.Object)
	i := slices.Index(choices, r.want.Assessment)
	switch {
	case len(choices) == 0:
		r.Failf("%d stocks are too many", r.stocks)
	case i < 0:
		err := r.File.Errorf(0, 0, "the WHAM fit has %d stocks; set Assessment to one of %s",
			r.stocks, format.List(stats.Map(choices, strconv.Quote)))
		if r.want.Assessment == "" {
			err = found.SeveralError{Err: err, Names: choices}
		}
		r.Fail(err)
	case i < r.stocks:
		r.chosen = []int{i}
		r.Name = choices[i]
	default:
		for s := range r.stocks {
			r.chosen = append(r.chosen, s)
		}
	}
	r.Used.Assessment = true
}

// hasInputs is false of the first versions, which kept them only in an environment.
func (r *reader) hasInputs() bool { return r.Holds(data + "waa") }

// ofStock returns a stock's part of an array, which in version 1 is all of it.
func (r *reader) ofStock(path string, dim, stock int) fitted.Part {
	if r.isSpatial {
		return r.Part(path).Slice(dim, stock)
	}
	return r.Part(path)
}

// index returns an element of the inputs that counts from 1, as an index from 0.
func (r *reader) index(name string, i int) int {
	n, isWhole := robject.Whole(fitted.At(r.Numbers(data+name), i))
	if !isWhole || n < 1 {
		r.Failf("%s%s has no whole number in place %d", data, name, i+1)
	}
	return n - 1
}

func (r *reader) weights(pointer string, i int) atage.Table {
	return r.Part(data+"waa").Slice(0, r.index(pointer, i)).Table()
}

// texts returns names from the inputs.
func (r *reader) texts(name string) []string { return r.Object.Get("input", name).Texts() }
