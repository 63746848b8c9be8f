package bam

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/files/fitted"
)

// tonnesInKlb is the size of a thousand pounds, in which BAM gives most catches.
const tonnesInKlb = 0.45359237

// units are the factors that bring each of the file's masses to the stock's one unit.
type units struct{ tonnes, klb, biomass, catch float64 }

var (
	notBiomass = regexp.MustCompile(`(?i)egg|gonad|fec|ova\b|batch|number|fish`)
	thousands  = regexp.MustCompile(`(?i)1,?000|thousand|\bklbs?\b`)
	pounds     = regexp.MustCompile(`(?i)\bk?lbs?\b|pound`)
	tonnes     = regexp.MustCompile(`(?i)\bm?t\b|\bton`)
	kilograms  = regexp.MustCompile(`(?i)\bkg\b`)
)

// tonnesIn returns the size of a unit of biomass, or zero if the text names none.
func tonnesIn(unit string) float64 {
	const thousand = 1000
	multiple := 1.0
	if thousands.MatchString(unit) {
		multiple = thousand
	}
	switch {
	case notBiomass.MatchString(unit):
		return 0
	case pounds.MatchString(unit):
		return multiple * tonnesInKlb / thousand
	case tonnes.MatchString(unit):
		return multiple
	case kilograms.MatchString(unit):
		return multiple / thousand
	}
	return 0
}

// readUnits takes the unit of SSB for all masses, or that of biomass if SSB is no biomass.
func (r *reader) readUnits() {
	name := r.info("units.ssb")
	if tonnesIn(name) == 0 {
		name = r.info("units.biomass")
	}
	if tonnesIn(name) == 0 {
		name = "metric tons"
	}
	own := tonnesIn(name)
	r.units = units{
		tonnes:  1 / own,
		klb:     tonnesInKlb / own,
		biomass: cmp.Or(tonnesIn(r.info("units.biomass")), own) / own,
	}

	// The stated unit of landings is that of the data, which for some fleets are numbers.
	landings := r.info("units.landings")
	r.units.catch = cmp.Or(tonnesIn(landings), tonnesInKlb) / own
	if len(where(r.Object.Get("t.series").Names(), isLandingsInKlb)) > 0 {
		r.units.catch = r.units.klb
	}
	r.readBodyWeight()

	text := "weights, biomass and catch are in " + name
	if r.units.catch == r.units.klb && r.units.klb != 1 {
		text += ", to which the catch is brought from 1000 lb"
	}
	if strings.Contains(strings.ToLower(landings), "gut") {
		text += "; the catch is gutted weight"
	}
	r.Note(fishref.NoteAssumed, "%s", text)
}

func isLandingsInKlb(column string) bool {
	return strings.HasPrefix(column, "total.L.") && strings.HasSuffix(column, "klb")
}

func (r *reader) readBodyWeight() {
	r.body = fitted.Scaled(r.atAge("wgt.mt"), r.units.tonnes)
	if r.body.IsZero() {
		r.body = fitted.Scaled(ratio(r.optionalTable("B.age"), r.stock.N), r.units.biomass)
	}
	if r.body.IsZero() {
		r.body = fitted.Scaled(r.atAge("wgt.klb"), r.units.klb)
	}
}

// ratio is missing where the divisor is zero.
func ratio(a, b atage.Table) atage.Table {
	return a.With(func(age, year int, x float64) float64 { return fitted.Amount(x / b.Cell(age, year)) })
}
