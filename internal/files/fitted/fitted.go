// Package fitted holds what the readers of ASAP, BAM, SAM and WHAM share: taking the
// parts of a fitted model from an R object, and making one stock of its fleets.
package fitted

import (
	"math"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/robject"
	"github.com/fishref/fishref/internal/files/textfile"
)

// A Model is a fit that is being read. It keeps the first fault that it meets, as a
// bufio.Scanner does, and a part at fault comes back empty. [Model.Result] reports it.
type Model struct {
	found.Content
	File        textfile.File
	Object      *robject.Object
	Ages, Years fishref.Range

	// what names the fit in an error, as "the SAM fit".
	what string
	err  error
}

// New starts on an object that came from a file.
func New(o *robject.Object, f textfile.File, format found.Format, what string) *Model {
	return &Model{Content: found.Content{Format: format}, File: f, Object: o, what: what}
}

// Fail records a fault, unless it is nil or there is one already.
func (m *Model) Fail(err error) {
	if m.err == nil {
		m.err = err
	}
}

// Failf records a fault of the fit.
func (m *Model) Failf(format string, args ...any) {
	m.Fail(m.placed(check.Invalid(format, args...)))
}

func (m *Model) placed(err error) error { return check.In(m.File.Name, check.In("in "+m.what, err)) }

// Result runs the steps of a reading in order, up to the first that meets a fault.
func (m *Model) Result(steps ...func()) (found.Content, error) {
	for _, step := range steps {
		step()
		if m.err != nil {
			return found.Content{}, m.err
		}
	}
	return m.Content, m.CheckSize()
}

// SetExtent sets the ages and years of all tables.
func (m *Model) SetExtent(ages, years fishref.Range) {
	if err := atage.CheckExtent(ages, years); err != nil {
		m.Fail(m.placed(err))
		return
	}
	m.Ages = ages
	m.Years = years
}

// Affords reports whether the tables of so many fleets and surveys are within the limits.
func (m *Model) Affords(fleets int) bool {
	const (
		mostFleets    = 1000
		tablesOfFleet = 20 // with those that are only steps on the way
	)
	size := m.Ages.Len() * m.Years.Len()
	if fleets > mostFleets || fleets*size > textfile.MaxCells/tablesOfFleet {
		m.Fail(m.placed(check.TooLarge("%d fleets and surveys, of %d ages and %d years, are too many to hold",
			fleets, m.Ages.Len(), m.Years.Len())))
	}
	return m.err == nil
}

// get follows a path that is written as in R, "data$years".
// A name may be that of a list's item or of a vector's element, as either can hold parameters.
func (m *Model) get(path string) *robject.Object {
	o := m.Object
	for name := range strings.SplitSeq(path, "$") {
		if i := slices.Index(o.Names(), name); i >= 0 && i < len(o.Floats()) {
			o = &robject.Object{Kind: o.Kind, Numbers: o.Numbers[i : i+1]}
		} else {
			o = o.Get(name)
		}
	}
	return o
}

// Holds reports whether there are numbers at a path.
func (m *Model) Holds(path string) bool { return len(m.Numbers(path)) > 0 }

// Numbers returns those at a path, if there are any.
func (m *Model) Numbers(path string) []float64 { return m.get(path).Floats() }

// Value returns the one number at a path, if there is one.
func (m *Model) Value(path string) fishref.Value { return m.get(path).Value() }

// Optional returns the one number at a path, or NaN.
func (m *Model) Optional(path string) float64 { return m.Value(path).Or(math.NaN()) }

// Number returns the one number that must be at a path.
func (m *Model) Number(path string) float64 {
	x, ok := m.get(path).Number()
	if !ok {
		m.Failf("%s is missing, or is not one number", path)
	}
	return x
}

// Int is [Model.Number] for a whole number.
func (m *Model) Int(path string) int {
	n, ok := m.get(path).Int()
	if !ok {
		m.Failf("%s is missing, or is not one whole number", path)
	}
	return n
}

// Span returns the consecutive whole numbers that must be at a path.
func (m *Model) Span(path string) fishref.Range {
	span, ok := m.get(path).Span()
	if !ok {
		m.Failf("%s is missing, or is not a run of whole numbers", path)
	}
	return span
}

// Build returns a table of the model's ages and years.
func (m *Model) Build(cell func(age, year int) float64) atage.Table {
	return atage.Build(m.Ages, m.Years, cell)
}

// Constant returns a table of one value.
func (m *Model) Constant(x float64) atage.Table {
	return m.Build(func(int, int) float64 { return x })
}

// ByYear returns a series of the model's years. What is no amount is a gap.
func (m *Model) ByYear(value func(year int) float64) fishref.Series {
	values := make([]float64, m.Years.Len())
	for i := range values {
		values[i] = Amount(value(m.Years.First + i))
	}
	return fishref.NewSeries(m.Years.First, values)
}

// Series is [Model.ByYear] for values that start in the first year.
func (m *Model) Series(values []float64) fishref.Series {
	return m.ByYear(func(year int) float64 { return At(values, year-m.Years.First) })
}

// Publish gives a series its role in the summary, if it has any values.
func (m *Model) Publish(role names.Role, s fishref.Series) {
	if s.Len() > 0 {
		m.AddSeries(role, s, m.File)
	}
}

// Keep keeps a series under a name, if it has any values.
func (m *Model) Keep(name string, s fishref.Series) {
	if s.Len() > 0 {
		m.AddColumn(name, s, m.File)
	}
}

// PutTable stores a table, if it has any values.
func (m *Model) PutTable(q names.Quantity, t atage.Table) {
	if t.HasValues() {
		m.Fail(m.Put(q, t, m.File))
	}
}

// At returns an element, or NaN if there is none.
func At(xs []float64, i int) float64 {
	if i < 0 || i >= len(xs) {
		return math.NaN()
	}
	return xs[i]
}

// In returns a year's value, or NaN if there is none.
func In(s fishref.Series, year int) float64 {
	if x, ok := s.At(year); ok {
		return x
	}
	return math.NaN()
}

// Amount returns NaN for what is negative or not finite, as the codes for no value are.
func Amount(x float64) float64 {
	if x >= 0 && x <= check.Huge {
		return x
	}
	return math.NaN()
}

// Point returns a reference point, which is unset if it is no amount.
func Point(x float64) fishref.Value {
	if math.IsNaN(Amount(x)) {
		return fishref.Value{}
	}
	return fishref.Defined(x)
}

// Agree reports whether two numbers differ by no more than a share of the larger.
func Agree(a, b, share float64) bool { return math.Abs(a-b) <= share*max(math.Abs(a), math.Abs(b)) }
