package cli

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/stock"
)

// RangeVar adds a flag such as 3-6.
func (a *App) RangeVar(target *fishref.Range, name, usage string) {
	a.Func(name, usage, func(text string) (err error) {
		*target, err = fishref.ParseRange(text)
		return err
	})
}

// ValueVar adds a flag whose absence differs from zero.
func (a *App) ValueVar(target *fishref.Value, name, usage string) {
	a.Func(name, usage, func(text string) error {
		x, err := number(text)
		*target = fishref.Defined(x)
		return err
	})
}

// PointerVar adds such a flag for a whole number.
func (a *App) PointerVar(target **int, name, usage string) {
	a.Func(name, usage, func(text string) error {
		n, err := strconv.Atoi(text)
		if *target = &n; err != nil {
			return errors.New("it must be a whole number")
		}
		return nil
	})
}

// Numbers adds a flag of n numbers parted by commas, or any count if n is zero.
func (a *App) Numbers(name string, n int, usage string) *[]float64 {
	target := new([]float64)
	a.Func(name, usage, func(text string) error {
		*target = nil
		for part := range strings.SplitSeq(text, ",") {
			x, err := number(part)
			if err != nil {
				return err
			}
			*target = append(*target, x)
		}
		if n > 0 && len(*target) != n {
			return fmt.Errorf("it must be %d numbers parted by commas", n)
		}
		return nil
	})
	return target
}

func number(text string) (float64, error) {
	x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return 0, fmt.Errorf("%q is not a number", text)
	}
	return x, nil
}

func (a *App) readingFlags() {
	r, d := &a.Reading, &a.Data
	a.RangeVar(&r.Fbar, "fbar", "the `ages` over which F is averaged, as in 3-6")
	a.RangeVar(&d.Years, "years", "the `years` of biology and selectivity (default: the five before the last)")
	a.RangeVar(&d.SelectivityYears, "selectivity-years", "the `years` of selectivity, if they differ")
	a.RangeVar(&d.Pairs.Years, "pair-years", "the spawning `years` to fit (default: all)")
	a.Func("leave-out", "spawning `years` to leave out of the fit, as in 1987,2010-2012", func(text string) error {
		for part := range strings.SplitSeq(text, ",") {
			span, err := fishref.ParseRange(part)
			if err != nil || span.Len() > 1000 {
				return fmt.Errorf("%q is not a year or a range of years", part)
			}
			for year := span.First; year <= span.Last; year++ {
				d.Pairs.LeaveOut = append(d.Pairs.LeaveOut, year)
			}
		}
		return nil
	})
	a.PointerVar(&r.RecruitAge, "recruit-age", "the `age` of the recruits")
	a.BoolVar(&r.Paired, "paired", false, "each recruitment already stands beside its parent SSB")
	a.IntVar(&d.Pairs.ExtraLag, "extra-lag", 0, "years between spawning and the recruitment age; 1 for autumn-spawning herring")
	a.BoolVar(&d.Fill, "fill", true, "fill gaps in the weights from other years, with a note; if false they are errors")
	a.Func("yield", "what counts as yield: landings (default) or catch", func(text string) error { d.Yield = perrecruit.Yield(text); return nil })
	a.ValueVar(&r.FBeforeSpawning, "f-before-spawning", "the `fraction` of F before spawning")
	a.ValueVar(&r.MBeforeSpawning, "m-before-spawning", "the `fraction` of M before spawning")
	a.ValueVar(&r.M, "m", "natural `mortality` at all ages")
	a.Float64Var(&r.WeightScale, "weight-scale", 0, "multiply the weights at age, as by 0.001 for grams")
	a.IntVar(&r.PlusAge, "plus-age", 0, "collapse older ages into a plus group at this age")
	a.BoolVar(&r.NoPlusGroup, "no-plus-group", false, "the last age is a true age")
	a.IntVar(&r.LastYear, "last-year", 0, "drop all later years")
	a.IntVar(&r.Iteration, "iteration", 0, "the iteration of an FLR file")
	a.StringVar(&r.Assessment, "assessment", "", "the AssessmentKey in a SAG download")
	a.StringVar(&r.Decimal, "decimal", "", `the decimal mark, "." or ",", where a file could be read either way`)
	a.Func("quantity", "what a file with one table holds, as an FLR `slot`", func(text string) error { r.Quantity = stock.Quantity(text); return nil })
	a.Func("files", "files of the set by FLR slot, as in `harvest=F.txt,stock.n=N.txt`", func(text string) error {
		for part := range strings.SplitSeq(text, ",") {
			slot, name, ok := strings.Cut(part, "=")
			if !ok {
				return fmt.Errorf("%q is not slot=file", part)
			}
			r.Files = append(r.Files, stock.NamedFile{Quantity: stock.Quantity(slot), Name: name})
		}
		return nil
	})
	c := &r.Columns
	for name, target := range map[string]*string{"year": &c.Year, "ssb": &c.SSB, "recruits": &c.Recruits, "fbar": &c.Fbar, "catch": &c.Catch, "index": &c.Index} {
		a.StringVar(target, name+"-column", "", "the `header` of the "+name+" column")
	}
}
