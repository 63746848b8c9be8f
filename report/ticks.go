package report

import (
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
)

// ticks marks round numbers, and never writes an exponent.
type ticks struct {
	// whole is for years and counts, which take no fractions and no grouping.
	whole bool
}

const (
	// mostSteps keeps the labels apart.
	mostSteps = 6
	// mostTicks ends the count where the step is too small to change the number.
	mostTicks = 12
	// tickSlack keeps rounding from losing a tick at an end, or adding a decimal.
	tickSlack = 1e-9
)

func (t ticks) Ticks(low, high float64) []plot.Tick {
	step := roundStep(high - low)
	scale, suffix := 1.0, ""
	if t.whole {
		step = max(step, 1)
	} else {
		scale, suffix = abbreviation(max(math.Abs(low), math.Abs(high)))
	}
	decimals := max(0, -int(math.Floor(math.Log10(step/scale)+tickSlack)))

	var marks []plot.Tick
	first := math.Ceil(low/step - tickSlack)
	for i := first; i*step <= high+tickSlack*step && len(marks) < mostTicks; i++ {
		at := i * step
		label := strconv.FormatFloat(at/scale, 'f', decimals, 64) + suffix
		if i == 0 {
			label = "0"
		}
		marks = append(marks, plot.Tick{
			Value: min(max(at, low), high),
			Label: strings.Replace(label, "-", "−", 1),
		})
	}
	return marks
}

// roundStep returns the least of 1, 2 or 5 times a power of ten that covers a span
// in no more than mostSteps.
func roundStep(span float64) float64 {
	power := math.Pow10(int(math.Floor(math.Log10(span / mostSteps))))
	for _, multiple := range []float64{1, 2, 5} {
		step := multiple * power
		if span/step <= mostSteps {
			return step
		}
	}
	return 10 * power
}

// abbreviation returns the power of 1000 in which to write numbers up to a size,
// and its letter. Up to five digits are written in full.
func abbreviation(size float64) (scale float64, suffix string) {
	switch {
	case size >= 1e12:
		return 1e12, "T"
	case size >= 1e9:
		return 1e9, "G"
	case size >= 1e6:
		return 1e6, "M"
	case size >= 1e5:
		return 1e3, "k"
	default:
		return 1, ""
	}
}
