package flstock

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/robject"
	"github.com/fishref/fishref/internal/files/sheet"
	"github.com/fishref/fishref/internal/files/textfile"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// The dimensions of an FLQuant.
const (
	byAge = iota
	byYear
	byUnit
	bySeason
	byArea
	byIteration
	dimensions
)

var dimensionNames = [dimensions]string{"ages", "years", "units", "seasons", "areas", "iterations"}

// A place is an index into each dimension after the age and the year.
type place [dimensions]int

// A quant is an FLQuant whose shape and labels have been checked.
type quant struct {
	robject.Array
	slot  string
	units string
	// ages is nil for a total over the ages.
	ages, years []int
}

// IsQuant reports whether an object is an FLQuant: an array by age, year, unit, season,
// area and iteration. The earliest have no iterations.
func IsQuant(o *robject.Object) bool {
	n := len(o.Attr("dim").Floats())
	return o.Is("FLQuant") || ((n == dimensions || n == byIteration) && o.Attr("units") != nil)
}

// IsByLength reports whether the first dimension of an FLQuant is not the age.
func IsByLength(o *robject.Object) bool {
	first := names.Squash(o.Attr("dimnames").Attr("names").Text())
	return slices.Contains(sheet.LengthKeys, first)
}

func quantOf(o *robject.Object, slot string, f textfile.File) (*quant, error) {
	a, err := o.Array()
	if err != nil {
		return nil, f.Errorf(0, 0, "the slot %s %v", slot, err)
	}
	if len(a.Dims) == byIteration {
		a.Dims = append(a.Dims, 1)
		a.Labels = append(a.Labels, nil)
	}
	if len(a.Dims) != dimensions {
		return nil, f.Errorf(0, 0, "the slot %s is %s, but an FLQuant has six dimensions", slot, a.Shape())
	}
	if a.Dims[byAge] > check.MaxAges || a.Dims[byYear] > check.MaxYears {
		return nil, check.TooLarge("%s: the slot %s is %s; the limit is %d ages and %d years",
			f.Name, slot, a.Shape(), check.MaxAges, check.MaxYears)
	}
	q := &quant{Array: a, slot: slot, units: strings.TrimSpace(o.Attr("units").Text())}

	q.years, err = q.numbered(byYear, f)
	if err != nil {
		return nil, err
	}
	q.ages, err = q.numbered(byAge, f)
	if isTotal := a.Dims[byAge] == 1 && (err != nil || q.ages[0] < 0); isTotal {
		q.ages = nil
		return q, nil
	}
	return q, err
}

// numbered returns the labels of a dimension as whole numbers.
func (q *quant) numbered(dim int, f textfile.File) ([]int, error) {
	if q.Labels[dim] == nil {
		return nil, f.Errorf(0, 0, "the slot %s has no labels for its %s", q.slot, dimensionNames[dim])
	}
	numbers := make([]int, q.Dims[dim])
	for i, label := range q.Labels[dim] {
		n, err := strconv.ParseInt(strings.Trim(label, " +"), 10, 32)
		if err != nil {
			return nil, f.Errorf(0, 0, "the slot %s has %.40q among its %s", q.slot, label, dimensionNames[dim])
		}
		numbers[i] = int(n)
	}
	return numbers, nil
}

func (q *quant) hasValues() bool {
	return slices.ContainsFunc(q.Values, func(x float64) bool { return !math.IsNaN(x) })
}

// block returns the values by age and year at a place. A dimension of one serves for all.
func (q *quant) block(at place) []float64 {
	start := 0
	for dim := byIteration; dim >= byUnit; dim-- {
		start = start*q.Dims[dim] + min(at[dim], q.Dims[dim]-1)
	}
	size := q.Dims[byAge] * q.Dims[byYear]
	return q.Values[start*size : (start+1)*size]
}

// span returns the number of cells in a table of the quant, with any gaps in its labels.
func (q *quant) span() float64 {
	width := func(labels []int) float64 {
		if labels == nil {
			return 1
		}
		return float64(slices.Max(labels)) - float64(slices.Min(labels)) + 1
	}
	return width(q.ages) * width(q.years)
}

// table returns the values at a place, with codes for missing cleared as in any file. A
// total is a table of age 0.
func (q *quant) table(c *found.Content, f textfile.File, at place) (atage.Table, error) {
	cells := make([]found.Cell, 0, q.Dims[byAge]*q.Dims[byYear])
	for i, x := range q.block(at) {
		a, y := i%q.Dims[byAge], i/q.Dims[byAge]
		if math.IsInf(x, 0) {
			c.Note(fishref.NoteLeftOut, "the infinite values of %s are taken as missing", q.slot)
			x = math.NaN()
		}
		cell := found.Cell{Year: int32(q.years[y]), Line: int32(y + 1), Column: int32(a + 1), Value: x}
		if q.ages != nil {
			cell.Age = int32(q.ages[a])
		}
		cells = append(cells, cell)
	}
	f.Name += ", slot " + q.slot
	f.Place = func(line, column int) string {
		if line == 0 || column == 0 {
			return f.Name
		}
		return fmt.Sprintf("%s, age %.10s in %d", f.Name, q.label(byAge, column-1), q.years[line-1])
	}
	return c.TableOf(f, q.slot, cells)
}

// label is the number of an index, from 1, where the dimension has no labels.
func (q *quant) label(dim, index int) string {
	if q.Labels[dim] == nil {
		return strconv.Itoa(index + 1)
	}
	return strings.Clone(q.Labels[dim][index])
}

func (q *quant) labels(dim int) []string {
	if q.Labels[dim] != nil {
		return stats.Map(q.Labels[dim], strings.Clone)
	}
	labels := make([]string, q.Dims[dim])
	for i := range labels {
		labels[i] = q.label(dim, i)
	}
	return labels
}

// repeats reports whether every index of a dimension has the values of the first, where
// it has any.
func (q *quant) repeats(dim int) bool {
	const rounding = 1e-9
	run := 1
	for _, n := range q.Dims[:dim] {
		run *= n
	}
	for i, x := range q.Values {
		first := q.Values[i-(i/run%q.Dims[dim])*run]
		if !math.IsNaN(x) && !(math.Abs(x-first) <= rounding*math.Abs(first)) && x != first {
			return false
		}
	}
	return true
}

// varies reports whether the iterations differ. One that is only missing does.
func (q *quant) varies() bool {
	size := len(q.Values) / q.Dims[byIteration]
	for values := range slices.Chunk(q.Values[size:], size) {
		if !slices.EqualFunc(q.Values[:size], values, isSame) {
			return true
		}
	}
	return false
}

func isSame(x, y float64) bool { return x == y || (math.IsNaN(x) && math.IsNaN(y)) }

// iteration returns the index of the iteration that was asked for, by its label.
func iteration(quants []*quant, f textfile.File, want found.Request) (int, error) {
	most := slices.MaxFunc(quants, func(a, b *quant) int { return a.Dims[byIteration] - b.Dims[byIteration] })
	n := most.Dims[byIteration]
	if want.Iteration == 0 {
		if slices.ContainsFunc(quants, (*quant).varies) {
			return 0, found.IterationsError{
				Err:     f.Errorf(0, 0, "there are %d iterations; set Iteration to choose one", n),
				Numbers: found.IterationNumbers(most.Labels[byIteration], n),
			}
		}
		return 0, nil
	}
	if i := slices.Index(most.Labels[byIteration], strconv.Itoa(want.Iteration)); i >= 0 {
		return i, nil
	}
	_, isNumbered := textfile.Integer(most.label(byIteration, 0))
	if (!isNumbered || most.Labels[byIteration] == nil) && want.Iteration <= n {
		return want.Iteration - 1, nil
	}
	return 0, f.Errorf(0, 0, "there is no iteration %d; they run from %.20s to %.20s",
		want.Iteration, most.label(byIteration, 0), most.label(byIteration, n-1))
}
