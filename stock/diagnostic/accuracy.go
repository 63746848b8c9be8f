package diagnostic

import (
	"fmt"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// Accuracy is how well a method estimates one quantity. Errors are relative, as
// estimate / truth - 1, and there are none in a year whose truth is zero.
type Accuracy struct {
	Years []Year `json:"years"`
	// MeanBias is the mean of the years' Bias, and LastBias is that of the last year of
	// the catch. It is undefined if the truth or any fit lacks that year.
	MeanBias fishref.Value `json:"mean_bias"`
	LastBias fishref.Value `json:"last_bias"`
	// LastRMSE is the root mean square of the errors in the last year.
	LastRMSE fishref.Value `json:"last_rmse"`
	// Outside has the years whose truth is not within the estimates' 5% and 95% quantiles.
	Outside []int `json:"outside"`
}

// A Year is one year's truth, and the estimates of it.
type Year struct {
	Year      int                  `json:"year"`
	Truth     float64              `json:"truth"`
	Estimates fishref.Distribution `json:"estimates"`
	// Bias is the median error.
	Bias fishref.Value `json:"bias"`
}

// compare sets the replicates' estimates against the truth.
func (r *Result) compare(truth outcome, replicates []*replicate, lastYear int) error {
	r.SSB = r.accuracy("SSB", truth, replicates, lastYear, func(x outcome) fishref.Series { return x.ssb })
	r.F = r.accuracy("F", truth, replicates, lastYear, func(x outcome) fishref.Series { return x.f })
	r.Recruits = r.accuracy("recruits", truth, replicates, lastYear,
		func(x outcome) fishref.Series { return x.recruits })
	if len(r.SSB.Years)+len(r.F.Years)+len(r.Recruits.Years) == 0 {
		return check.Invalid("the truth and the method's fits have no year of the catch in common")
	}
	if truth.ssb.Len() == 0 {
		r.note(fishref.NoteLeftOut, "SSB is not tested, as it needs stock weights and maturity")
	}
	if truth.f.Len() == 0 {
		r.note(fishref.NoteLeftOut, "mean F is not tested, as it needs its ages; set Fbar")
	}
	return nil
}

func (r *Result) accuracy(
	name string,
	truth outcome,
	replicates []*replicate,
	lastYear int,
	quantity func(outcome) fishref.Series,
) Accuracy {
	none := fishref.Undefined("there is no true value above zero")
	noLast := fishref.Undefined(fmt.Sprintf("the truth or some fits have no %s in %d", name, lastYear))
	a := Accuracy{MeanBias: none, LastBias: noLast, LastRMSE: noLast}
	var biases []float64
	var lacking []int

	actual := quantity(truth)
	for i, year := range actual.Years {
		var estimates []float64
		for _, x := range replicates {
			if estimate, ok := quantity(x.outcome).At(year); ok {
				estimates = append(estimates, estimate)
			}
		}
		if len(estimates) < len(replicates) {
			lacking = append(lacking, year)
			continue
		}

		y := Year{Year: year, Truth: actual.Values[i], Estimates: stats.Summarise(estimates), Bias: none}
		rmse := none
		if y.Truth > 1/check.Huge {
			relative := stats.Map(estimates, func(estimate float64) float64 { return estimate/y.Truth - 1 })
			bias := stats.Median(relative)
			biases = append(biases, bias)
			y.Bias = fishref.Defined(bias)
			rmse = fishref.Defined(rootMeanSquare(relative))
		}
		if edge.Below(y.Truth, y.Estimates.P05) || edge.Above(y.Truth, y.Estimates.P95) {
			a.Outside = append(a.Outside, year)
		}
		if year == lastYear {
			a.LastBias = y.Bias
			a.LastRMSE = rmse
		}
		a.Years = append(a.Years, y)
	}

	if len(biases) > 0 {
		a.MeanBias = fishref.Defined(stats.Mean(biases))
	}
	if len(lacking) > 0 {
		r.note(fishref.NoteLeftOut, "some fits have no %s in %s, which is left out", name, format.Years(lacking))
	}
	return a
}
