package export

import (
	"bufio"
	"fmt"
	"io"
	"strconv"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/names"
)

// flrTotals are the slots of the summary's series. An FLStock has the first four;
// the rest are named as FLR's functions for them are.
var flrTotals = []struct {
	slot   string
	series func(*assessed.Summary) fishref.Series
}{
	{slot: "catch", series: func(s *assessed.Summary) fishref.Series { return s.Catch }},
	{slot: "landings", series: func(s *assessed.Summary) fishref.Series { return s.Landings }},
	{slot: "discards", series: func(s *assessed.Summary) fishref.Series { return s.Discards }},
	{slot: "stock", series: func(s *assessed.Summary) fishref.Series { return s.Biomass }},
	{slot: "ssb", series: func(s *assessed.Summary) fishref.Series { return s.SSB }},
	{slot: "fbar", series: func(s *assessed.Summary) fishref.Series { return s.Fbar }},
	{slot: "bycatch", series: func(s *assessed.Summary) fishref.Series { return s.Bycatch }},
	{slot: "index", series: func(s *assessed.Summary) fishref.Series { return s.Index }},
}

// FLR writes the tables at age and the yearly series in FLR's long format.
func FLR(w io.Writer, s assessed.Stock) error {
	s, err := exportable(s)
	if err != nil {
		return err
	}
	if w == nil || s.LeadingTable().IsZero() {
		return check.Invalid("the writer is nil, or the stock has no tables at age")
	}

	// The writer keeps its first error for Flush.
	out := bufio.NewWriter(w)
	_, _ = out.WriteString(`"slot","age","year","unit","season","area","iter","data"` + "\n")
	row := func(slot, age string, year int, x float64) {
		_, _ = fmt.Fprintf(out, `%s,%s,%d,"unique","all","unique","1",%s`+"\n",
			quoted(slot), quoted(age), year, number(x))
	}
	series := func(slot, age string, s fishref.Series) {
		for i, year := range s.Years {
			row(slot, age, year, s.Values[i])
		}
	}

	for _, total := range flrTotals {
		series(total.slot, "all", total.series(&s.Summary))
	}
	age, _ := s.AgeAtRecruitment()
	series("rec", strconv.Itoa(age), s.Summary.Recruits)
	others, _ := otherColumns(&s)
	for _, c := range others {
		series(c.Name, "all", c.Series)
	}
	for _, q := range assessed.Quantities {
		if _, isSlot := names.TAFName(q.Slot); !isSlot {
			continue
		}
		t := q.Table(&s)
		for y, values := range t.Values {
			for a, x := range values {
				row(string(q.Slot), strconv.Itoa(t.Ages.First+a), t.Years.First+y, x)
			}
		}
	}
	return out.Flush()
}
