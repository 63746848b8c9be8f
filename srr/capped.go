package srr

import (
	"cmp"
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
)

// Capped is any curve, cut off at a highest recruitment.
type Capped struct {
	Curve       Curve   `json:"curve"`
	MaxRecruits float64 `json:"max_recruits"`
}

// Recruitment implements [Curve].
func (c Capped) Recruitment(ssb float64) float64 {
	if c.Curve == nil {
		return 0
	}
	return min(c.Curve.Recruitment(ssb), c.MaxRecruits)
}

func (c Capped) validate() error {
	return cmp.Or(
		validateCurve(c.Curve),
		check.Positive("Capped.MaxRecruits", c.MaxRecruits),
	)
}

// CappedModel fits a model so that its maximum recruitment is at most
// MaxRecruits, which steadies fits to data that show no plateau. This package's
// parametric curves are fitted under that constraint. Any other is fitted
// freely and then cut off, as a [Capped].
type CappedModel struct {
	Model       Model   `json:"model"`
	MaxRecruits float64 `json:"max_recruits"`
}

// Fit implements [Model].
func (m CappedModel) Fit(d Data) (Fit[Curve], error) {
	fits, err := fitAll(d, []Model{m.Model})
	if err != nil {
		return Fit[Curve]{}, err
	}
	if err := check.Positive("MaxRecruits", m.MaxRecruits); err != nil {
		return Fit[Curve]{}, err
	}
	free := fits[0]
	if free.Extended != nil {
		return Fit[Curve]{}, check.Invalid("an extended model cannot be capped")
	}
	if m.allows(free.Curve) {
		return free, nil
	}

	fit, err := Evaluate(d, free.Model, m.cappedCurve(d, free.Curve), free.Parameters)
	if err != nil {
		return Fit[Curve]{}, err
	}
	fit.Notes = fit.Notes.With(fishref.NoteCapped,
		"the %s curve's maximum recruitment is held at the cap of %s", free.Model, format.Number(m.MaxRecruits))
	return fit, nil
}

// allows reports whether a curve has a maximum, and that is within the cap.
func (m CappedModel) allows(c Curve) bool {
	most, err := MaxRecruitment(c)
	return err == nil && most <= m.MaxRecruits
}

// cappedCurve returns the curve that takes the place of a free fit above the cap.
func (m CappedModel) cappedCurve(d Data, free Curve) Curve {
	f, err := familyOf(m.Model, d)
	if err != nil {
		// The model is not parametric, so its curve can only be cut off.
		return Capped{Curve: free, MaxRecruits: m.MaxRecruits}
	}
	best := f.bestShape(func(p shape) float64 {
		_, rss := m.level(f, p)
		return rss
	})
	logLevel, _ := m.level(f, best)
	return f.curve(math.Exp(logLevel), best)
}

// level returns a shape's best log level within the cap, and its sum of squares.
func (m CappedModel) level(f *family, p shape) (logLevel, rss float64) {
	most, err := MaxRecruitment(f.curve(1, p))
	if err != nil {
		return 0, infeasible
	}
	freeLogLevel, freeRSS := f.residuals(p)
	logLevel = min(freeLogLevel, math.Log(m.MaxRecruits/most))
	shift := freeLogLevel - logLevel
	return logLevel, freeRSS + float64(f.data.Len())*shift*shift
}
