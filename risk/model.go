package risk

import (
	"context"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/srr"
)

// A Model is a stochastic stock.
//
// Each year, one Biology schedule is drawn for weights, maturity and M together,
// and one Selectivity schedule for selectivity and the landed share together. To
// hold either at its mean, give the one schedule from [perrecruit.Average].
type Model struct {
	Biology []perrecruit.Schedule `json:"biology"`
	// Selectivity is by default the same list as Biology, drawn apart from it.
	Selectivity []perrecruit.Schedule `json:"selectivity"`
	// Recruitment is dealt to the replicates in turn. Log deviations are AR(1),
	// with each draw's marginal sigma and rho.
	Recruitment []srr.Draw `json:"recruitment"`
	// MoreRecruitment, if set, gives a scan the draws of its replicates beyond those, from
	// the one numbered first. With [srr.Ensemble.More], more replicates then lessen the
	// error of the bootstrap too.
	MoreRecruitment func(ctx context.Context, first, count int) ([]srr.Draw, error) `json:"-"`
	// ExtraLag adds years between spawning and the schedules' first age. With a
	// lag of zero in all, recruits come from the same year's SSB.
	ExtraLag int `json:"extra_lag"`
	// Clip limits log deviations to so many sigmas: 3 by default, and 0 for no
	// limit.
	Clip fishref.Value `json:"clip"`
	// BiasCorrection makes the curve give mean recruitment and not the median. It
	// subtracts sigma²/2 from the log deviations, or what is right for their Clip.
	BiasCorrection bool `json:"bias_correction"`
}
