package fitted

import (
	"fmt"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/files/robject"
)

// A Part is an array of a model, with the name by which a fault in it is reported.
type Part struct {
	robject.Array
	name  string
	model *Model
}

// Part returns the array that must be at a path.
func (m *Model) Part(path string) Part {
	a, err := m.get(path).Array()
	p := Part{Array: a, name: path, model: m}
	p.fail(err)
	return p
}

func (p Part) fail(err error) {
	if err != nil {
		p.model.Fail(p.model.placed(fmt.Errorf("%s %w", p.name, err)))
	}
}

// Dim returns the length of a dimension, from 0, or zero if there is no such dimension.
func (p Part) Dim(dim int) int {
	if dim >= len(p.Dims) {
		return 0
	}
	return p.Dims[dim]
}

// Slice returns what must be at one index of a dimension.
func (p Part) Slice(dim, index int) Part {
	if index < 0 || index >= p.Dim(dim) {
		p.model.Failf("%s is %s, and has no index %d in dimension %d", p.name, p.Shape(), index+1, dim+1)
	}
	p.Array = p.Array.Slice(dim, index)
	return p
}

// Labelled returns a matrix with years down as a table, by its own labels.
func (p Part) Labelled() atage.Table {
	t, err := p.LabelledTable(robject.YearsDown)
	p.fail(err)
	return t
}

// Table returns a matrix with years down, which may go on past the model's last year.
func (p Part) Table() atage.Table {
	years := p.model.Years
	years.Last = max(years.Last, years.First+p.Dim(0)-1)
	t, err := p.Array.Table(robject.YearsDown, p.model.Ages, years)
	p.fail(err)
	return t.Within(p.model.Years)
}

// ShortTable is [Part.Table] for a matrix that may stop before the last year, or have older ages too.
func (p Part) ShortTable() atage.Table {
	m := p.model
	if len(p.Dims) != 2 || p.Dim(1) < m.Ages.Len() {
		return p.Table()
	}
	return m.Build(func(age, year int) float64 { return p.At(year-m.Years.First, age-m.Ages.First) })
}

// Estimates is [Part.Table] for a matrix with no value missing.
func (p Part) Estimates() atage.Table {
	t := p.Table()
	p.model.RequireValues(p.name, t)
	return t
}

// RequireValues finds the gaps that a fit which has failed leaves in its estimates.
func (m *Model) RequireValues(name string, t atage.Table) {
	for y, row := range t.Values {
		if a := slices.IndexFunc(row, math.IsNaN); a >= 0 {
			m.Failf("%s is not a number at age %d in %d, so the fit has failed", name, t.Ages.First+a, t.Years.First+y)
			return
		}
	}
}

// Yearly returns a vector that has a value for each year, and may go on past the last.
func (p Part) Yearly() fishref.Series {
	if len(p.Dims) != 1 || p.Dim(0) < p.model.Years.Len() {
		p.model.Failf("%s has %s values for the years %v", p.name, p.Shape(), p.model.Years)
	}
	return p.model.Series(p.Values)
}
