package frasyr

import (
	"math"
	"strconv"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/robject"
	"github.com/fishref/fishref/internal/files/sheet"
	"github.com/fishref/fishref/internal/files/textfile"
)

// Is reports whether an object is frasyr's result, or the inputs that it has gathered for
// one. Older results have no class.
func Is(o *robject.Object) bool { return isResult(o) || isInputs(o) }

func isResult(o *robject.Object) bool {
	return o.Get("naa") != nil && o.Get("faa") != nil && isInputs(o.Get("input", "dat"))
}

func isInputs(o *robject.Object) bool {
	return o.Get("caa") != nil && o.Get("waa") != nil && o.Get("maa") != nil && o.Get("M") != nil && o.Get("naa") == nil
}

// inputSlots are the tables of the inputs.
var inputSlots = []struct {
	name     string
	quantity names.Quantity
}{
	{name: "caa", quantity: names.CatchNumbers},
	{name: "waa", quantity: names.StockWeight},
	{name: "waa.catch", quantity: names.CatchWeight},
	{name: "maa", quantity: names.Maturity},
	{name: "M", quantity: names.NaturalM},
}

// Read reads the object, which came from a file.
func Read(o *robject.Object, f textfile.File, want found.Request) (found.Content, error) {
	r := newResult(f)
	if !isResult(o) {
		if err := r.readInputs(o); err != nil {
			return found.Content{}, err
		}
		return r.inputsAlone()
	}
	if err := r.readInputs(o.Get("input", "dat")); err != nil {
		return found.Content{}, err
	}
	if err := r.readEstimates(o); err != nil {
		return found.Content{}, err
	}

	if time := o.Get("ssb.coef").Floats(); len(time) == 1 && time[0] >= 0 && time[0] <= 1 {
		r.spawning = fishref.Defined(time[0])
	}
	if flag := o.Get("input", "plus.group").Floats(); len(flag) == 1 {
		r.plusGroup = new(flag[0] != 0)
	}
	r.endsUnfished = isOne(o.Get("input", "last.catch.zero"))
	return r.content(want)
}

func isOne(o *robject.Object) bool { return len(o.Floats()) == 1 && o.Floats()[0] == 1 }

func (r *result) readInputs(dat *robject.Object) error {
	for _, slot := range inputSlots {
		if dat.Get(slot.name) == nil {
			continue
		}
		t, err := r.tableOf(dat, slot.name)
		if err != nil {
			return err
		}
		r.tables[slot.quantity] = t
	}
	for _, name := range []string{"release.dat", "release.alive", "release.all"} {
		if dat.Get(name) != nil {
			r.Note(fishref.NoteLeftOut, "the released fish in %s are not read, so they count as wild recruits", name)
		}
	}
	if dat.Get("index") == nil {
		return nil
	}

	indices, err := r.frameOf(dat, "index")
	if err != nil {
		r.Note(fishref.NoteLeftOut, "the indices were not read: %v", err)
		return nil
	}
	for i, label := range indices.labels {
		var s fishref.Series
		for y, year := range indices.years {
			if x := indices.columns[y][i]; isAmount(x) || x == 0 {
				s.Years = append(s.Years, year)
				s.Values = append(s.Values, x)
			}
		}
		addIndex(&r.Content, label, s, r.file)
	}
	return nil
}

func (r *result) readEstimates(o *robject.Object) (err error) {
	r.tables[names.Numbers], err = r.tableOf(o, "naa")
	if err != nil {
		return err
	}
	r.tables[names.Mortality], err = r.tableOf(o, "faa")
	if err != nil {
		return err
	}
	for _, slot := range []struct {
		name string
		role names.Role
	}{
		{name: "ssb", role: names.SSB},
		{name: "baa", role: names.Biomass},
		{name: "wcaa", role: names.Catch},
	} {
		if o.Get(slot.name) == nil {
			continue
		}
		if slot.role == names.SSB && isOne(o.Get("input", "ssb.lag")) {
			r.Note(fishref.NoteLeftOut, "the result's SSB is shifted by a year, so SSB comes from the tables; "+
				"set ExtraLag to 1 to pair it with the recruits as frasyr does")
			continue
		}
		t, err := r.tableOf(o, slot.name)
		if err != nil {
			return err
		}
		r.series[slot.role] = t.ByYear(func(year int) float64 {
			return total(t.Ages, func(age int) float64 { return t.Cell(age, year) })
		})
	}
	return nil
}

// A frame is a data frame or a matrix with years across.
type frame struct {
	labels  []string
	years   []int
	columns [][]float64
}

func (r *result) frameOf(parent *robject.Object, name string) (frame, error) {
	columns, headers, labels := partsOf(parent.Get(name))
	if len(columns) == 0 || len(headers) != len(columns) || len(labels) == 0 {
		return frame{}, r.file.Errorf(0, 0, "frasyr's %s is no table with named rows and years across", name)
	}
	if len(columns) > check.MaxYears || len(labels) > check.MaxAges {
		return frame{}, check.TooLarge("%s: frasyr's %s has %d rows of %d years; the limit is %d of %d",
			r.file.Name, name, len(labels), len(columns), check.MaxAges, check.MaxYears)
	}
	f := frame{labels: labels, columns: columns}
	for i, header := range headers {
		year, ok := sheet.Year(header)
		if !ok || (i > 0 && year <= f.years[i-1]) {
			return frame{}, r.file.Errorf(0, 0, "column %d of frasyr's %s is headed %.40q, which is not the next year",
				i+1, name, header)
		}
		if len(columns[i]) != len(labels) {
			return frame{}, r.file.Errorf(0, 0, "frasyr's %s has %d rows, but %d numbers in %d",
				name, len(labels), len(columns[i]), year)
		}
		f.years = append(f.years, year)
	}
	return f, nil
}

// partsOf returns the columns of a data frame or a matrix, and the names along both sides.
func partsOf(o *robject.Object) (columns [][]float64, headers, labels []string) {
	if sides := o.Attr("dimnames").List(); len(sides) == 2 {
		labels = sides[0].Texts()
		headers = sides[1].Texts()
		if len(o.Floats()) != len(labels)*len(headers) {
			return nil, nil, nil
		}
		for i := range headers {
			columns = append(columns, o.Floats()[i*len(labels):(i+1)*len(labels)])
		}
		return columns, headers, labels
	}

	for _, column := range o.List() {
		columns = append(columns, column.Floats())
	}
	rowNames := o.Attr("row.names")
	labels = rowNames.Texts()
	counts := rowNames.Floats()
	if len(counts) == 2 && math.IsNaN(counts[0]) && len(columns) > 0 { // R's short form of 1, 2, 3 and so on
		counts = nil
		for i := range min(len(columns[0]), check.MaxAges+1) {
			counts = append(counts, float64(i+1))
		}
	}
	for _, n := range counts[:min(len(counts), check.MaxAges+1)] {
		labels = append(labels, strconv.FormatFloat(n, 'f', -1, 64))
	}
	return columns, o.Names(), labels
}

func (r *result) tableOf(parent *robject.Object, name string) (atage.Table, error) {
	f, err := r.frameOf(parent, name)
	if err != nil {
		return atage.Table{}, err
	}
	var cells []found.Cell
	for i, label := range f.labels {
		age, ok := ageOf(label)
		if !ok {
			return atage.Table{}, r.file.Errorf(0, 0, "a row of frasyr's %s is named %.40q, which is no age",
				name, label)
		}
		for y, year := range f.years {
			x := f.columns[y][i]
			if math.IsInf(x, 0) {
				return atage.Table{}, r.file.Errorf(0, 0, "frasyr's %s is infinite at age %d in %d", name, age, year)
			}
			cells = append(cells, found.Cell{Age: int32(age), Year: int32(year), Value: x})
		}
	}
	place := r.file
	place.Name += ", " + name
	return r.TableOf(place, name, cells)
}
