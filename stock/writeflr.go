package stock

import (
	"bufio"
	"fmt"
	"io"
	"strconv"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/files/names"
)

// flrTotals are the slots of the summary's series. An FLStock has the first four;
// the rest are named as FLR's functions for them are.
var flrTotals = []struct {
	slot   string
	series func(*Summary) fishref.Series
}{
	{"catch", func(s *Summary) fishref.Series { return s.Catch }},
	{"landings", func(s *Summary) fishref.Series { return s.Landings }},
	{"discards", func(s *Summary) fishref.Series { return s.Discards }},
	{"stock", func(s *Summary) fishref.Series { return s.Biomass }},
	{"ssb", func(s *Summary) fishref.Series { return s.SSB }},
	{"fbar", func(s *Summary) fishref.Series { return s.Fbar }},
	{"bycatch", func(s *Summary) fishref.Series { return s.Bycatch }},
	{"index", func(s *Summary) fishref.Series { return s.Index }},
}

// WriteFLR writes the tables at age and the yearly series in FLR's long format.
// [Stock.LeftOut] says what it has no place for, such as the Fbar ages and surveys.
func WriteFLR(w io.Writer, s Stock) error {
	s, err := s.exportable()
	if err != nil {
		return err
	}
	if w == nil || s.leadingTable().IsZero() {
		return check.Invalid("the writer is nil, or the stock has no tables at age")
	}

	// The writer keeps its first error for Flush.
	out := bufio.NewWriter(w)
	_, _ = out.WriteString(`"slot","age","year","unit","season","area","iter","data"` + "\n")
	row := func(slot, age string, year int, x float64) {
		_, _ = fmt.Fprintf(out, `%s,%s,%d,"unique","all","unique","1",%s`+"\n", quoted(slot), quoted(age), year, number(x))
	}
	series := func(slot, age string, s fishref.Series) {
		for i, year := range s.Years {
			row(slot, age, year, s.Values[i])
		}
	}

	for _, total := range flrTotals {
		series(total.slot, "all", total.series(&s.Summary))
	}
	age, _ := s.recruitAge()
	series("rec", strconv.Itoa(age), s.Summary.Recruits)
	others, _ := s.otherColumns()
	for _, c := range others {
		series(c.Name, "all", c.Series)
	}
	for _, q := range quantities {
		if _, isSlot := names.TAFName(q.slot); !isSlot {
			continue
		}
		t := q.table(&s)
		for y, values := range t.Values {
			for a, x := range values {
				row(string(q.slot), strconv.Itoa(t.Ages.First+a), t.Years.First+y, x)
			}
		}
	}
	return out.Flush()
}
