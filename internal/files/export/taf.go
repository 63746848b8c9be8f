package export

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/newfile"
)

// TAF writes a stock as an ICES TAF folder, whole or not at all.
func TAF(dir string, s assessed.Stock) error {
	s, err := exportable(s)
	if err != nil {
		return err
	}
	h, err := s.History()
	if err != nil {
		return err
	}
	if s.Summary.SSB.Len() > 0 {
		h.SSB = s.Summary.SSB
	}

	var files []newfile.File
	for _, q := range assessed.Quantities {
		name, hasFile := names.TAFName(q.Slot)
		t := q.Table(&s)
		if !hasFile || t.IsZero() {
			continue
		}
		folder := "data/"
		if q.Slot == names.Numbers || q.Slot == names.Mortality {
			folder = "output/"
		}
		files = append(files, newfile.File{Name: folder + name + ".csv", Content: wideCSV(*t, s.PlusGroup)})
	}
	for i, v := range s.Surveys {
		name := fmt.Sprintf("data/survey_%02d_%s.csv", i+1, names.Squash(v.Name))
		files = append(files, newfile.File{Name: name, Content: wideCSV(v.Index, false)})
	}
	if len(s.Lengths) > 0 {
		content, err := lengthsCSV(s.Lengths)
		if err != nil {
			return err
		}
		files = append(files, newfile.File{Name: "data/lengths.csv", Content: content})
	}
	if summary := summaryCSV(&s, h); summary != nil {
		files = append(files, newfile.File{Name: "output/summary.csv", Content: summary})
	}
	if dir == "" || len(files) == 0 {
		return check.Invalid("the folder has no name, or the stock is empty")
	}
	return newfile.WriteAll(dir, files)
}

func lengthsCSV(frequencies []assessed.LengthFrequency) ([]byte, error) {
	out := bytes.NewBufferString("Year,Length,Number\n")
	for _, f := range frequencies {
		if len(f.Lengths) != len(f.Numbers) {
			return nil, check.Invalid("%d has %d lengths and %d numbers", f.Year, len(f.Lengths), len(f.Numbers))
		}
		for i, length := range f.Lengths {
			fmt.Fprintf(out, "%d,%s,%s\n", f.Year, number(length), number(f.Numbers[i]))
		}
	}
	return out.Bytes(), nil
}

func wideCSV(t atage.Table, plusGroup bool) []byte {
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

func summaryCSV(s *assessed.Stock, h assessed.Summary) []byte {
	out := bytes.NewBufferString("Year")
	if s.Paired && s.Summary.Recruits.Len() > 0 {
		out.WriteString("Class")
	}
	var columns []fishref.Series
	var years []int
	add := func(header string, series fishref.Series) {
		if series.Len() > 0 {
			columns = append(columns, series)
			years = append(years, series.Years...)
			out.WriteString("," + header)
		}
	}
	for _, k := range assessed.SeriesKinds {
		header := string(k.Role)
		if k.Role == names.Recruits {
			header = "Rec"
		}
		add(header, *k.Series(&h))
	}
	others, _ := otherColumns(s)
	for _, c := range others {
		add(quoted(c.Name), c.Series)
	}
	if len(columns) == 0 {
		return nil
	}
	// SAG's names for what TAF has no place for.
	var constants string
	if age, known := s.AgeAtRecruitment(); known {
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
