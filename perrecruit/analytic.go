package perrecruit

import (
	"cmp"
	"fmt"
	"math"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/solve"
)

// Analytic is the yield model of Beverton and Holt (1966), with spawners added
// by Azevedo and Cadima (2002): von Bertalanffy growth, weight as the cube of
// length, and knife-edge capture and maturity. Biomass above the length c x
// Linf is proportional to the sum over n = 0..3 of U(n)(1-c)^n / (F + M + nK),
// with U = 1, -3, 3, -1.
type Analytic struct {
	M float64 `json:"m"`
	K float64 `json:"k"`
	// C and Cm are the lengths at first capture and at maturity over Linf.
	C  float64 `json:"c"`
	Cm float64 `json:"cm"`
}

// An AnalyticPoint is the analytic model at one F.
type AnalyticPoint struct {
	C      float64 `json:"c"`
	Cm     float64 `json:"cm"`
	F      float64 `json:"f"`
	FOverM float64 `json:"f_over_m"`
	// X is the slope of yield per recruit over its slope at the origin.
	X float64 `json:"x"`
	// PercentBPR and PercentSPR are exploitable biomass per recruit and its mature
	// part, as percentages of their unfished values. They are equal if Cm <= C.
	PercentBPR float64 `json:"percent_bpr"`
	PercentSPR float64 `json:"percent_spr"`
	// PercentAllSpawners also counts those too small to catch, as a [Schedule]
	// does. It differs from the authors' PercentSPR only if Cm < C.
	PercentAllSpawners float64 `json:"percent_all_spawners"`
}

func (a Analytic) validate() error {
	return cmp.Or(
		check.Positive("M", a.M),
		check.Positive("K", a.K),
		check.Probability("C", a.C),
		check.Probability("Cm", a.Cm),
	)
}

// biomass returns the model's sum for the fish above relative length c at total
// mortality z, and its derivative in z.
func (a Analytic) biomass(c, z float64) (sum, slope float64) {
	// U(n) are the coefficients of (1 - x)³, from weight as the cube of length.
	coefficients := [...]float64{1, -3, 3, -1}
	for n, u := range coefficients {
		rate := z + float64(n)*a.K
		term := u * math.Pow(1-c, float64(n)) / rate
		sum += term
		slope -= term / rate
	}
	return sum, slope
}

// spawners is proportional to the mature biomass per recruit at F.
func (a Analytic) spawners(f float64) float64 {
	if a.Cm >= a.C {
		// Fish are caught from C, so only some escape the fishery to reach Cm.
		mature, _ := a.biomass(a.Cm, f+a.M)
		escaping := math.Pow((1-a.Cm)/(1-a.C), f/a.K)
		return mature * escaping
	}
	// Fish that mature before capture spawn unfished until they reach C.
	mature, _ := a.biomass(a.Cm, a.M)
	unfished, _ := a.biomass(a.C, a.M)
	fished, _ := a.biomass(a.C, f+a.M)
	reachingC := math.Pow((1-a.C)/(1-a.Cm), a.M/a.K)
	return mature + reachingC*(fished-unfished)
}

// at is At for a model and an F that are known to be valid.
func (a Analytic) at(f float64) AnalyticPoint {
	fished, slope := a.biomass(a.C, f+a.M)
	unfished, _ := a.biomass(a.C, a.M)
	// Yield is F x biomass, so its slope at the origin is the unfished biomass.
	yieldSlope := fished + f*slope
	percentSpawners := 100 * a.spawners(f) / a.spawners(0)
	p := AnalyticPoint{
		C:                  a.C,
		Cm:                 a.Cm,
		F:                  f,
		FOverM:             f / a.M,
		X:                  yieldSlope / unfished,
		PercentBPR:         100 * fished / unfished,
		PercentSPR:         percentSpawners,
		PercentAllSpawners: percentSpawners,
	}
	if a.Cm < a.C {
		// The authors count only the spawners that can be caught.
		p.PercentSPR = p.PercentBPR
	}
	return p
}

// At returns the model at F.
func (a Analytic) At(f float64) (AnalyticPoint, error) {
	if err := cmp.Or(a.validate(), check.NonNegative("F", f)); err != nil {
		return AnalyticPoint{}, err
	}
	return a.at(f), nil
}

// Fx returns the point at which the slope of yield per recruit is x times that
// at the origin: 0.1 gives F0.1, and 0 gives Fmax.
func (a Analytic) Fx(x float64) (AnalyticPoint, error) {
	return a.fallsTo("x", x, 1, func(p AnalyticPoint) float64 { return p.X })
}

// AtPercentBPR returns the point that leaves a percentage of the unfished
// exploitable biomass per recruit.
func (a Analytic) AtPercentBPR(percent float64) (AnalyticPoint, error) {
	return a.fallsTo("%BPR", percent, 100, func(p AnalyticPoint) float64 { return p.PercentBPR })
}

// AtPercentSPR returns the point that leaves a percentage of the unfished
// spawning biomass per recruit.
func (a Analytic) AtPercentSPR(percent float64) (AnalyticPoint, error) {
	return a.fallsTo("%SPR", percent, 100, func(p AnalyticPoint) float64 { return p.PercentSPR })
}

// fallsTo returns the first point at which a quantity, which is highest at F = 0,
// has fallen to the target.
func (a Analytic) fallsTo(
	name string, target, highest float64, quantity func(AnalyticPoint) float64,
) (AnalyticPoint, error) {
	if err := a.validate(); err != nil {
		return AnalyticPoint{}, err
	}
	if !(target >= 0 && target <= highest) {
		return AnalyticPoint{}, check.Invalid("%s is %g; it must be from 0 to %g", name, target, highest)
	}
	excess := func(f float64) float64 { return quantity(a.at(f)) - target }
	f, ok := solve.FirstRoot(excess, fineFirstF, fineFactor, MaxF)
	if !ok {
		return AnalyticPoint{}, check.Undefined("%s stays above %g up to F = %g", name, target, MaxF)
	}
	return a.at(f), nil
}

// Table returns [Analytic.Fx] for each c, and within it each cm. The model's
// own C and Cm are not used. It fails if any cell has no such F, as happens to
// Fmax at high c.
func (a Analytic) Table(x float64, cs, cms []float64) ([]AnalyticPoint, error) {
	if len(cs) == 0 || len(cms) == 0 {
		return nil, check.Invalid("the table needs at least one c and one cm")
	}
	var table []AnalyticPoint
	for _, c := range cs {
		for _, cm := range cms {
			cell := Analytic{M: a.M, K: a.K, C: c, Cm: cm}
			p, err := cell.Fx(x)
			if err != nil {
				return nil, fmt.Errorf("c %g, cm %g: %w", c, cm, err)
			}
			table = append(table, p)
		}
	}
	return table, nil
}
