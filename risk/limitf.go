package risk

import (
	"github.com/fishref/fishref"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/srr"
)

// A draw in which no F holds the stock at an SSB still counts in a quantile of that
// F. It is censored: given one of these values, on the side on which it lacks one.
const (
	alwaysBelow = 0                   // the stock is below the SSB even with no fishing
	neverBelow  = 2 * perrecruit.MaxF // no F up to MaxF brings it down so far
)

// limitF returns the F that holds a stock at an SSB: as a value that may be
// undefined, and as a number that may be censored.
func limitF(s perrecruit.Schedule, c srr.Curve, ssb float64) (f fishref.Value, censored float64) {
	f = fishref.ValueOf(refpoints.Flim(s, c, ssb))
	unfished, err := s.At(0)
	if err != nil {
		return f, f.Or(alwaysBelow) // a drawn schedule may by chance be impossible
	}
	if growsUnfished := unfished.SPR*c.Recruitment(ssb) > ssb; growsUnfished {
		return f, f.Or(neverBelow)
	}
	return f, f.Or(alwaysBelow)
}

// uncensored returns a quantile of limitF's numbers, which is undefined if it falls
// among those that were censored.
func uncensored(f float64, ssbName string) fishref.Value {
	switch {
	case f == alwaysBelow:
		return fishref.Undefined("too many draws cannot hold the stock at " + ssbName + " even with no fishing")
	case f > perrecruit.MaxF:
		return fishref.Undefined("in nearly all draws no F brings the stock down to " + ssbName)
	}
	return fishref.Defined(f)
}
