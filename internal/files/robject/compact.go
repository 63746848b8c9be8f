package robject

import (
	"math"
	"strconv"
	"strings"
)

// compact reads a vector that R saved as a class and a state (ALTREP). One of a class
// that is not R's own is opaque.
func (d *decoder) compact() *Object {
	if d.head().code() != codePairs {
		d.damaged("a compact vector has no class")
	}
	class := d.symbolName(d.head())
	d.item() // the class's package and type
	state := d.item()
	attributes := d.pairs(d.head())
	if !d.afford(1, objectBytes) {
		return nil
	}

	var o Object
	switch {
	case class == "compact_intseq" || class == "compact_realseq":
		o = Object{Kind: Numeric, Numbers: d.sequence(state.Floats())}
	case class == "deferred_string":
		o = Object{Kind: Text, Strings: d.deferred(state.List())}
	case strings.HasPrefix(class, "wrap_"):
		if len(state.List()) == 0 || state.Items[0] == nil || state.Items[0].Kind == Environment {
			d.damaged("a wrapper holds no vector")
			return nil
		}
		o = *state.Items[0]
	}
	o.Attributes = attributes
	return &o
}

// sequence expands a length, a first value and a step.
func (d *decoder) sequence(state []float64) []float64 {
	if len(state) != 3 || state[0] < 0 || state[0] != math.Trunc(state[0]) {
		d.damaged("a compact sequence has no length, start and step")
		return nil
	}
	n := int(min(state[0], MaxMemory))
	if !d.afford(n, realBytes) {
		return nil
	}
	values := make([]float64, n)
	for i := range values {
		values[i] = state[1] + float64(i)*state[2]
	}
	return values
}

// deferred writes out numbers that R had yet to turn into strings. They have R's 15
// figures, though not always its choice of an exponent.
func (d *decoder) deferred(state []*Object) []string {
	if len(state) == 0 || state[0] == nil || state[0].Kind != Numeric {
		d.damaged("deferred strings have no numbers")
		return nil
	}
	// Each counts for more than it takes, as each is slow to write.
	const bytesEach = 128
	const figures = 15
	numbers := state[0].Numbers
	if !d.afford(len(numbers), bytesEach) {
		return nil
	}
	texts := make([]string, len(numbers))
	for i, x := range numbers {
		texts[i] = "NA"
		if !math.IsNaN(x) {
			texts[i] = strings.TrimPrefix(strconv.FormatFloat(x, 'g', figures, 64), "+")
		}
	}
	return texts
}
