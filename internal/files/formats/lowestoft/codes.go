package lowestoft

import "github.com/fishref/fishref/internal/data/names"

// The type codes of F and N, as FLCore reads them. Other programs write 11 and 12,
// or 12 and 13.
const (
	CodeF         = 27
	CodeN         = 28
	LowCodeF      = 11
	AmbiguousCode = 12
	HighCodeN     = 13
)

var (
	tableCodes = map[int]names.Quantity{
		2:     names.LandingsNumbers,
		3:     names.LandingsWeight,
		4:     names.StockWeight,
		5:     names.NaturalM,
		6:     names.Maturity,
		7:     names.FBeforeSpawning,
		8:     names.MBeforeSpawning,
		22:    names.DiscardsNumbers,
		23:    names.DiscardsWeight,
		25:    names.CatchNumbers,
		26:    names.CatchWeight,
		CodeF: names.Mortality,
		CodeN: names.Numbers,
	}
	totalCodes = map[int]names.Role{1: names.Landings, 21: names.Discards, 24: names.Catch}
)

// Standard turns any code of F or N into CodeF or CodeN.
func Standard(code int, twelveIsF bool) int {
	switch {
	case code == LowCodeF || (code == AmbiguousCode && twelveIsF):
		return CodeF
	case code == AmbiguousCode || code == HighCodeN:
		return CodeN
	}
	return code
}

// QuantityOf returns the table at age that a standard code stands for, if any.
func QuantityOf(code int) names.Quantity { return tableCodes[code] }

// IsUsed reports whether a stock has a place for what a standard code stands for.
func IsUsed(code int) bool { return tableCodes[code] != "" || totalCodes[code] != "" }

// IsOfStock reports whether a standard code is one of biology, F or N, and not one
// of the fishery's data.
func IsOfStock(code int) bool {
	const firstOfBiology, lastOfBiology = 4, 8
	return (code >= firstOfBiology && code <= lastOfBiology) || code == CodeF || code == CodeN
}
