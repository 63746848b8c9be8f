package stock

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/check"
	"github.com/fishref/fishref/internal/cohort"
	"github.com/fishref/fishref/internal/newfile"
)

// number writes a value so that it reads back exactly.
func number(x float64) string {
	if math.IsNaN(x) {
		return "NA"
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

// exportable returns the stock with F by fleet turned into numbers, which is how
// both formats split the catch.
func (s Stock) exportable() (Stock, error) {
	if err := s.Validate(); err != nil {
		return s, err
	}
	if s.Bycatch.F.hasValues() || s.Bycatch.Numbers.hasValues() {
		return s, check.Invalid("the stock has by-catch at age, for which the format has no place; add it to the discards first")
	}
	if s.Landings.F.IsZero() || !s.Landings.Numbers.IsZero() {
		return s, nil
	}
	if s.N.IsZero() {
		return s, check.Invalid("the stock has F by fleet but no N, so its landed and discarded numbers are unknown")
	}
	numbers := func(part Table) Table {
		if part.IsZero() {
			return part
		}
		return buildTable(part.Ages, part.Years, func(age, year int) float64 {
			caught, _ := cohort.Caught(s.F.cell(age, year), max(s.M.cell(age, year), cohort.LeastM))
			return times(s.N.cell(age, year)*caught, ratio(part.cell(age, year), s.F.cell(age, year)))
		})
	}
	s.Catch.Numbers, s.Landings.Numbers, s.Discards.Numbers = numbers(s.F), numbers(s.Landings.F), numbers(s.Discards.F)
	return s, nil
}

// WriteFLR writes the tables at age, and the totals of catch, landings, discards
// and biomass, in FLR's long format. The format has no place for the Fbar ages,
// the plus group, surveys or the other series; [WriteTAF] keeps more.
func WriteFLR(w io.Writer, s Stock) error {
	s, err := s.exportable()
	if err != nil {
		return err
	}
	if w == nil || s.leadingTable().IsZero() {
		return check.Invalid("the writer is nil, or the stock has no tables at age")
	}
	out := bufio.NewWriter(w)
	// The writer keeps its first error for Flush.
	_, _ = out.WriteString(`"slot","age","year","unit","season","area","iter","data"` + "\n")
	row := func(slot, age string, year int, x float64) {
		_, _ = fmt.Fprintf(out, `%q,%q,%d,"unique","all","unique","1",%s`+"\n", slot, age, year, number(x))
	}
	for _, total := range []Column{{"catch", s.Summary.Catch}, {"landings", s.Summary.Landings}, {"discards", s.Summary.Discards}, {"stock", s.Summary.Biomass}} {
		for i, year := range total.Series.Years {
			row(total.Name, "all", year, total.Series.Values[i])
		}
	}
	for _, q := range quantities {
		t := q.table(&s)
		for y := 0; y < len(t.Values) && q.slot != ""; y++ {
			for a, x := range t.Values[y] {
				row(string(q.slot), strconv.Itoa(t.Ages.First+a), t.Years.First+y, x)
			}
		}
	}
	return out.Flush()
}

// WriteTAF writes a stock as an ICES TAF folder: inputs and surveys in data/,
// and N, F and the summary in output/. Headers carry the plus group and the
// Fbar ages; survey timing has no place. It writes all the files or none, and
// fails rather than replace one.
func WriteTAF(dir string, s Stock) error {
	s, err := s.exportable()
	if err != nil {
		return err
	}
	h, err := s.History()
	if err != nil {
		return err
	}
	var files []newfile.File
	for _, q := range quantities {
		if t := q.table(&s); q.slot != "" && !t.IsZero() {
			folder := "data/"
			if q.slot == Numbers || q.slot == Mortality {
				folder = "output/"
			}
			files = append(files, newfile.File{Name: folder + q.names[0] + ".csv", Content: t.wideCSV(s.PlusGroup)})
		}
	}
	for i, v := range s.Surveys {
		files = append(files, newfile.File{Name: fmt.Sprintf("data/survey_%02d_%s.csv", i+1, squash(v.Name)), Content: v.Index.wideCSV(false)})
	}
	if summary := s.summaryCSV(h); summary != nil {
		files = append(files, newfile.File{Name: "output/summary.csv", Content: summary})
	}
	if dir == "" || len(files) == 0 {
		return check.Invalid("the folder has no name, or the stock is empty")
	}
	return newfile.WriteAll(dir, files)
}

func (t Table) wideCSV(plusGroup bool) []byte {
	out := bytes.NewBufferString("Year")
	for age := t.Ages.First; age <= t.Ages.Last; age++ {
		fmt.Fprintf(out, ",%d", age)
	}
	if plusGroup {
		out.WriteByte('+')
	}
	for y, row := range t.Values {
		fmt.Fprintf(out, "\n%d", t.Years.First+y)
		for _, x := range row {
			out.WriteString("," + number(x))
		}
	}
	return append(out.Bytes(), '\n')
}

func (s *Stock) summaryCSV(h Summary) []byte {
	out := bytes.NewBufferString("Year")
	if s.Paired {
		out.WriteString("Class")
	}
	var columns []fishref.Series
	var years []int
	for _, k := range seriesKinds {
		if series := *k.series(&h); series.Len() > 0 {
			columns, years = append(columns, series), append(years, series.Years...)
			out.WriteString("," + map[bool]string{true: "Rec", false: k.label}[k.label == "Recruits"])
		}
	}
	if len(columns) == 0 {
		return nil
	}
	// SAG's names for what TAF has no place for.
	var constants string
	if age, known := s.recruitAge(); known {
		out.WriteString(",RecAge")
		constants += "," + strconv.Itoa(age)
	}
	if !s.Fbar.IsZero() {
		out.WriteString(",FAge")
		constants += fmt.Sprintf(",%d-%d", s.Fbar.First, s.Fbar.Last)
	}
	slices.Sort(years)
	for _, year := range slices.Compact(years) {
		fmt.Fprintf(out, "\n%d", year)
		for _, series := range columns {
			x, ok := series.At(year)
			if !ok {
				x = math.NaN()
			}
			out.WriteString("," + number(x))
		}
		out.WriteString(constants)
	}
	return append(out.Bytes(), '\n')
}
