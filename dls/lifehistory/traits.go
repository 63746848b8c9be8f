package lifehistory

import (
	"cmp"
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
)

// Traits describe a species. Only Linf is required.
type Traits struct {
	// Length is Linf (1 - exp(-K (age - T0))). K is by default 3.15 Linf^-0.64,
	// and T0 is -0.1.
	Linf float64       `json:"linf"`
	K    float64       `json:"k"`
	T0   fishref.Value `json:"t0"`
	// Weight is A x length^B: by default 1e-5 and 3, which gives kilograms.
	A float64 `json:"a"`
	B float64 `json:"b"`
	// M, if set, holds at all ages. By default log M = 0.55 - 1.61 log length +
	// 1.44 log Linf + log K, at mid-year.
	M float64 `json:"m"`
	// Maturity is logistic: 50% at A50, by default the age at length 0.72
	// Linf^0.93, and 95% at To95 years later, by default 1.
	A50  float64 `json:"a50"`
	To95 float64 `json:"to95"`
	// Selectivity is 1 from SelectedAge on, by default A50. Below that it falls as
	// a normal curve, to a half at SelectionWidth years younger, by default 2.
	SelectedAge    float64 `json:"selected_age"`
	SelectionWidth float64 `json:"selection_width"`
	// Recruitment is Beverton-Holt, by default with Steepness 0.9 and B0 1000.
	Steepness float64 `json:"steepness"`
	B0        float64 `json:"b0"`
	// PlusAge is by default the age at 95% of Linf, but at least three years past
	// SelectedAge and A50, and at most 100. The first age is 1.
	PlusAge int `json:"plus_age"`
}

// The defaults that [Traits] documents.
const (
	defaultT0             = -0.1
	defaultA              = 1e-5
	defaultB              = 3
	defaultTo95           = 1
	defaultSelectionWidth = 2
	defaultSteepness      = 0.9
	defaultB0             = 1000
)

// resolve checks the traits, and fills in the defaults.
func (t *Traits) resolve() error {
	// Growth comes first, as the default ages follow from it.
	if err := check.Positive("Linf", t.Linf); err != nil {
		return err
	}
	if err := cmp.Or(
		check.Default("K", &t.K, typicalK(t.Linf), check.Positive),
		check.DefaultValue("T0", &t.T0, defaultT0, check.Finite),
	); err != nil {
		return err
	}
	// Fish must have a length at the first age.
	if err := check.Positive("1 - T0", 1-t.T0.Or(0)); err != nil {
		return err
	}

	if t.A50 == 0 {
		t.A50 = t.ageAt(typicalMatureShare(t.Linf))
	}
	if err := cmp.Or(
		check.Default("A", &t.A, defaultA, check.Positive),
		check.Default("B", &t.B, defaultB, check.LogSD), // for its range, 0 to 10
		check.Default("M", &t.M, 0, check.Positive),
		check.Positive("A50", t.A50),
		check.Default("To95", &t.To95, defaultTo95, check.Positive),
		check.Default("SelectedAge", &t.SelectedAge, t.A50, check.Positive),
		check.Default("SelectionWidth", &t.SelectionWidth, defaultSelectionWidth, check.Positive),
		check.Default("Steepness", &t.Steepness, defaultSteepness, check.Positive),
		check.Default("B0", &t.B0, defaultB0, check.Positive),
	); err != nil {
		return err
	}

	if t.PlusAge == 0 {
		t.PlusAge = t.defaultPlusAge()
	}
	if float64(t.PlusAge) < math.Ceil(t.SelectedAge) {
		return check.Invalid("PlusAge, %d, is below the first fully selected age, %g", t.PlusAge, t.SelectedAge)
	}
	return check.Size("PlusAge", t.PlusAge, 2, check.MaxAges)
}

// defaultPlusAge is the age at which fish are nearly full grown, or later if they
// are selected or mature late.
func (t *Traits) defaultPlusAge() int {
	const (
		nearlyGrown = 0.95 // of Linf
		spareAges   = 3    // past selection and maturity, which leaves room for Fbar
		oldest      = 100  // however slow the growth
	)
	age := max(t.ageAt(nearlyGrown), t.SelectedAge+spareAges, t.A50+spareAges)
	return int(math.Ceil(min(age, oldest)))
}

// typicalK is the growth rate of a species that grows to linf (Gislason et al. 2008).
func typicalK(linf float64) float64 {
	return 3.15 * math.Pow(linf, -0.64)
}

// typicalMatureShare is the length at 50% maturity, 0.72 Linf^0.93, as a share of
// Linf (Gislason et al. 2008).
func typicalMatureShare(linf float64) float64 {
	return 0.72 * math.Pow(linf, 0.93-1)
}

// length is von Bertalanffy's curve.
func (t *Traits) length(age float64) float64 {
	return -t.Linf * math.Expm1(-t.K*(age-t.T0.Or(0)))
}

// ageAt inverts that curve: it is the age at a share of Linf.
func (t *Traits) ageAt(share float64) float64 {
	return t.T0.Or(0) - math.Log1p(-share)/t.K
}

func (t *Traits) weight(length float64) float64 {
	return t.A * math.Pow(length, t.B)
}

// naturalMortality is the given M, or else that at a length (Gislason et al. 2010).
func (t *Traits) naturalMortality(length float64) float64 {
	if t.M != 0 {
		return t.M
	}
	return math.Exp(0.55) * math.Pow(length, -1.61) * math.Pow(t.Linf, 1.44) * t.K
}

func (t *Traits) maturity(age float64) float64 {
	const oddsAt95 = 95.0 / 5
	return 1 / (1 + math.Pow(oddsAt95, (t.A50-age)/t.To95))
}

func (t *Traits) selectivity(age float64) float64 {
	widthsYounger := max(0, t.SelectedAge-age) / t.SelectionWidth
	return math.Exp2(-widthsYounger * widthsYounger)
}
