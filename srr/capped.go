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
	if err = cmp.Or(err, check.Positive("MaxRecruits", m.MaxRecruits)); err != nil {
		return Fit[Curve]{}, err
	}
	free := fits[0]
	if most, err := MaxRecruitment(free.Curve); err == nil && most <= m.MaxRecruits {
		return free, nil
	}
	var curve Curve = Capped{free.Curve, m.MaxRecruits}
	if f, err := familyOf(m.Model, d); err == nil {
		curve = m.constrained(f)
	}
	fit, err := Evaluate(d, free.Model, curve, free.Parameters)
	return fit.noted(true, fishref.NoteCapped, "the %s curve's maximum recruitment is held at the cap of %s", free.Model, format.Number(m.MaxRecruits)), err
}

func (m CappedModel) constrained(f *family) Curve {
	level := func(p shape) (logLevel, rss float64) {
		most, err := MaxRecruitment(f.curve(1, p))
		if err != nil {
			return 0, math.MaxFloat64
		}
		mean, rss := f.residuals(p)
		logLevel = min(mean, math.Log(m.MaxRecruits/most))
		return logLevel, rss + float64(f.data.Len())*(mean-logLevel)*(mean-logLevel)
	}
	p := f.best(func(p shape) float64 { _, rss := level(p); return rss })
	logLevel, _ := level(p)
	return f.curve(math.Exp(logLevel), p)
}
