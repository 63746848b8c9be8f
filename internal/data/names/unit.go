package names

import (
	"regexp"
	"slices"
	"strings"
)

// Tonnes returns how many tonnes the unit of mass in a header is, or zero if it
// names none. A rate, such as kg per hour, is no mass.
func Tonnes(header string) float64 {
	words := Words(header)
	if strings.Contains(header, "/") || slices.Contains(words, "per") {
		return 0
	}
	multiple := 1.0
	switch {
	case hasAny(words, []string{"million", "millions"}):
		multiple = 1e6
	case hasAny(words, []string{"thousand", "thousands", "000", "1000"}):
		multiple = 1e3
	}
	switch {
	case hasAny(words, []string{"kg", "kilograms"}):
		return multiple / 1000
	case hasAny(words, []string{"kt", "kilotonnes"}):
		return multiple * 1000
	case hasAny(words, []string{"t", "mt", "tonne", "tonnes", "tons"}):
		return multiple
	}
	return 0
}

// isShare reports whether a header's unit is a percentage or a fraction.
func isShare(header string) bool {
	return strings.Contains(header, "%") || hasAny(Words(header), []string{"percent", "pct", "proportion", "fraction"})
}

var (
	yearsEarlier = regexp.MustCompile(`(?i)[(\[_ ](?:y|yr|year|t) *[-−–] *[1-9]`)
	yearsLater   = regexp.MustCompile(`(?i)[(\[_ ](?:y|yr|year|t) *\+ *[1-9]`)
)

// IsLagged reports whether a header such as "SSB (y-2)" or "R (year+2)" says that
// recruits already stand beside their parents.
func IsLagged(role Role, header string) bool {
	return (role == SSB && yearsEarlier.MatchString(header)) || (role == Recruits && yearsLater.MatchString(header))
}
