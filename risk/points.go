package risk

import (
	"context"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A PointName is that of one of a scan's points, or of all of those in AtRisk.
type PointName string

// The points. They are spelt as their JSON keys.
const (
	PointFmsy       PointName = "fmsy"
	PointFmsyLower  PointName = "fmsy_lower"
	PointFmsyUpper  PointName = "fmsy_upper"
	PointMSY        PointName = "msy"
	PointBmsy       PointName = "bmsy"
	PointFMeanYield PointName = "f_mean_yield"
	PointF05        PointName = "f05"
	PointF10        PointName = "f10"
	PointF50        PointName = "f50"
	PointAtRisk     PointName = "at_risk"
	PointFcrash05   PointName = "fcrash05"
	PointFcrash50   PointName = "fcrash50"
)

var pointNames = []PointName{
	PointFmsy, PointFmsyLower, PointFmsyUpper, PointMSY, PointBmsy, PointFMeanYield,
	PointF05, PointF10, PointF50, PointAtRisk, PointFcrash05, PointFcrash50,
}

// ScanErrors are the Monte Carlo errors of a scan's points.
type ScanErrors struct {
	Fmsy       MCError   `json:"fmsy"`
	FmsyLower  MCError   `json:"fmsy_lower"`
	FmsyUpper  MCError   `json:"fmsy_upper"`
	MSY        MCError   `json:"msy"`
	Bmsy       MCError   `json:"bmsy"`
	FMeanYield MCError   `json:"f_mean_yield"`
	F05        MCError   `json:"f05"`
	F10        MCError   `json:"f10"`
	F50        MCError   `json:"f50"`
	AtRisk     []MCError `json:"at_risk,omitempty"`
	Fcrash05   MCError   `json:"fcrash05"`
	Fcrash50   MCError   `json:"fcrash50"`
}

// An estimate is where a result keeps one point and its error.
type estimate struct {
	name    PointName
	label   string
	value   *fishref.Value
	mcError *MCError
}

// yieldEstimates are the points that readYield reads.
func (r *ScanResult) yieldEstimates() []estimate {
	e := &r.MCErrors
	return []estimate{
		{name: PointFmsy, label: "Fmsy", value: &r.Fmsy, mcError: &e.Fmsy},
		{name: PointMSY, label: "MSY", value: &r.MSY, mcError: &e.MSY},
		{name: PointBmsy, label: "Bmsy", value: &r.Bmsy, mcError: &e.Bmsy},
		{name: PointFmsyLower, label: "Fmsy lower", value: &r.FmsyLower, mcError: &e.FmsyLower},
		{name: PointFmsyUpper, label: "Fmsy upper", value: &r.FmsyUpper, mcError: &e.FmsyUpper},
		{name: PointFMeanYield, label: "the F of the highest mean yield", value: &r.FMeanYield, mcError: &e.FMeanYield},
	}
}

// riskEstimates are the points that readRisks reads.
func (r *ScanResult) riskEstimates() []estimate {
	e := &r.MCErrors
	estimates := []estimate{
		{name: PointF05, label: "F05", value: &r.F05, mcError: &e.F05},
		{name: PointF10, label: "F10", value: &r.F10, mcError: &e.F10},
		{name: PointF50, label: "F50", value: &r.F50, mcError: &e.F50},
		{name: PointFcrash05, label: "Fcrash05", value: &r.Fcrash05, mcError: &e.Fcrash05},
		{name: PointFcrash50, label: "Fcrash50", value: &r.Fcrash50, mcError: &e.Fcrash50},
	}
	if len(e.AtRisk) != len(r.AtRisk) {
		e.AtRisk = make([]MCError, len(r.AtRisk))
	}
	for i := range r.AtRisk {
		c := &r.AtRisk[i]
		estimates = append(estimates, estimate{
			name:    PointAtRisk,
			label:   "the F at a risk of " + format.Number(c.Probability) + " below " + format.Number(c.Threshold),
			value:   &c.F,
			mcError: &e.AtRisk[i],
		})
	}
	return estimates
}

func valuesOf(estimates []estimate) []fishref.Value {
	return stats.Map(estimates, func(e estimate) fishref.Value { return *e.value })
}

// findErrors gives their errors to the points that were read from some rows in one way.
func (s *simulator) findErrors(
	ctx context.Context, r *ScanResult, points []point,
	read func(*ScanResult, *curves), estimatesOf func(*ScanResult) []estimate,
) error {
	estimates := estimatesOf(r)
	mcErrors, err := s.errorsOf(ctx, points, valuesOf(estimates), func(c *curves) []fishref.Value {
		again := ScanResult{Settings: r.Settings}
		read(&again, c)
		return valuesOf(estimatesOf(&again))
	})
	if err != nil {
		return err
	}
	for i, e := range estimates {
		*e.mcError = mcErrors[i]
	}
	return nil
}
