package cli

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/fishref/fishref"
)

// RangeVar adds a flag such as 3-6.
func (a *App) RangeVar(target *fishref.Range, name, usage string) {
	a.Func(name, usage, func(text string) (err error) {
		*target, err = fishref.ParseRange(text)
		return err
	})
}

// YearsVar adds a flag such as 1987,2010-2012. Each time that it is given adds to the list.
func (a *App) YearsVar(target *[]int, name, usage string) {
	const longestSpan = 1000 // far beyond any assessment, and it bounds the list
	a.Func(name, usage, func(text string) error {
		for part := range strings.SplitSeq(text, ",") {
			span, err := fishref.ParseRange(part)
			if err != nil || span.Len() > longestSpan {
				return fmt.Errorf("%q is not a year or a range of years", part)
			}
			for year := span.First; year <= span.Last; year++ {
				*target = append(*target, year)
			}
		}
		return nil
	})
}

// ChoiceVar adds a flag for one of the library's names, with hyphens for underscores.
func ChoiceVar[T ~string](a *App, target *T, name, usage string) {
	a.Func(name, usage, func(text string) error {
		*target = T(strings.ReplaceAll(text, "-", "_"))
		return nil
	})
}

// ValueVar adds a flag whose absence differs from zero.
func (a *App) ValueVar(target *fishref.Value, name, usage string) {
	a.TakeZero(name)
	a.Func(name, usage, func(text string) error {
		x, err := number(text)
		if err != nil {
			return err
		}
		*target = fishref.Defined(x)
		return nil
	})
}

// PointerVar adds such a flag for a whole number.
func (a *App) PointerVar(target **int, name, usage string) {
	a.TakeZero(name)
	a.Func(name, usage, func(text string) error {
		n, err := strconv.Atoi(text)
		if err != nil {
			return errors.New("it must be a whole number")
		}
		*target = &n
		return nil
	})
}

// NumbersVar adds a flag of n numbers parted by commas, or any count if n is zero.
func (a *App) NumbersVar(target *[]float64, name string, n int, usage string) {
	a.TakeZero(name)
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
}

func number(text string) (float64, error) {
	x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return 0, fmt.Errorf("%q is not a number", text)
	}
	return x, nil
}

// PrecisionFlags adds those that raise the replicates until the points are precise.
func (a *App) PrecisionFlags(precision *float64, mostReplicates *int, byDefault string) {
	a.Float64Var(precision, "precision", 0,
		"add replicates until each point's Monte Carlo error is this `share` of it (default: "+byDefault+")")
	a.IntVar(mostReplicates, "most-replicates", 0, "the cap on them (default 100000)")
	a.TakeZero("precision")
}
