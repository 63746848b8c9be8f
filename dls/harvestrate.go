package dls

import (
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// harvestRates returns catch over index in the reference years that count. The
// history must be valid.
func harvestRates(h History, counts func(year int) bool) []float64 {
	var rates []float64
	catch := h.inReferenceYears(h.Catch)
	for i, year := range catch.Years {
		index, known := h.Index.At(year)
		if known && index > 0 && counts(year) {
			rates = append(rates, catch.Values[i]/index)
		}
	}
	return rates
}

// meanHarvestRate averages those rates. whichYears describes counts, for the error.
func meanHarvestRate(h History, whichYears string, counts func(year int) bool) (float64, error) {
	if err := h.validate(); err != nil {
		return 0, err
	}
	rates := harvestRates(h, counts)
	if len(rates) == 0 {
		return 0, check.Undefined(
			"no year %s has both a catch and an index, so there is no target harvest rate", whichYears)
	}
	return stats.Mean(rates), nil
}
