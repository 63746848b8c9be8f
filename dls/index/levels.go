package index

import (
	"regexp"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/fishref/fishref/internal/base/check"
)

// A Level is one class of a factor that has an effect in a [GLM].
type Level struct {
	Factor string `json:"factor"`
	Name   string `json:"name"`
	// Tows are those that were fitted.
	Tows         int `json:"tows"`
	PositiveTows int `json:"positive_tows"`
}

// listLevels counts the tows of each level, in the order of the coefficients.
func (f *glmFit) listLevels() {
	for _, factor := range f.terms.factors {
		tows := map[string]int{}
		positive := map[string]int{}
		for _, row := range f.fitted {
			tows[factor.Levels[row]]++
			if f.isPositive(row) {
				positive[factor.Levels[row]]++
			}
		}
		for _, name := range factor.ordered {
			level := Level{Factor: factor.Name, Name: name, Tows: tows[name], PositiveTows: positive[name]}
			f.Levels = append(f.Levels, level)
		}
	}
}

// refuseRespellings refuses levels that look like one. They are not joined, as strata
// such as 4.1 and 4.10 may truly differ.
func (f Factor) refuseRespellings() error {
	isSeen := map[string]bool{}
	first := map[string]string{}
	for _, level := range f.Levels {
		if isSeen[level] || isBlank(level) {
			continue
		}
		isSeen[level] = true
		plain := plainSpelling(level)
		if other, isTaken := first[plain]; isTaken {
			return check.Invalid("the factor %q has the levels %+q and %+q, which look like one; "+
				"use one spelling, or if they differ give them clearly different names", f.Name, other, level)
		}
		first[plain] = level
	}
	return nil
}

func isBlank(level string) bool { return strings.TrimSpace(level) == "" }

var (
	accentOrUnseen = regexp.MustCompile(`[\p{Mn}\p{Cf}]`)
	// plainNumber has no exponent, since 40E1 and 04E2 are two statistical rectangles.
	plainNumber = regexp.MustCompile(`^(?:\+|(-))?0*([0-9]*)(?:[.,]([0-9]*?)0*)?$`)
	// levelPart is a sign, a whole number, or any other character that does not just part words.
	levelPart = regexp.MustCompile(`^-|[0-9]+|[^\s_.\p{Pd}]`)
)

// plainSpelling drops case, accents, what parts words, and the zeros that pad a number.
func plainSpelling(level string) string {
	level = accentOrUnseen.ReplaceAllString(norm.NFKD.String(level), "")
	level = strings.ToLower(strings.TrimSpace(level))
	if parts := plainNumber.FindStringSubmatch(level); parts != nil && strings.ContainsAny(level, "0123456789") {
		return parts[1] + parts[2] + "." + parts[3]
	}
	return strings.Join(levelPart.FindAllString(level, -1), " ")
}
