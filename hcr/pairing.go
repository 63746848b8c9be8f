package hcr

import (
	"github.com/fishref/fishref"
	"github.com/fishref/fishref/perrecruit"
)

// A pairing is one of the model's biology years with one of its selectivity years,
// and how the catch of such a year enters the data.
type pairing struct {
	biology, fishery *perrecruit.Schedule

	// The rest are by age. Shares are of the fish caught, and weights are means.
	reportedShare, reportedWeight []float64
	landedShare, discardWeight    []float64
}

// newPairing returns the pairing behind one of the compiled stock's Years.
func (l *loop) newPairing(i int) pairing {
	fisheries := len(l.stock.Selectivity)
	p := pairing{
		biology: &l.stock.Biology[i/fisheries],
		fishery: &l.stock.Selectivity[i%fisheries],
	}
	for a, age := range l.stock.Years[i].Ages {
		landed := landedShare(p.fishery, a)
		// The year's weights are per fish caught. An age that is all landed has no discard weight.
		discardWeight := fishref.Defined((age.CaughtWeight - age.LandedWeight) / (1 - landed)).Or(0)
		p.landedShare = append(p.landedShare, landed)
		p.discardWeight = append(p.discardWeight, discardWeight)

		if l.options.UnreportedDiscards {
			p.reportedShare = append(p.reportedShare, landed)
			p.reportedWeight = append(p.reportedWeight, p.biology.Landings.Weight[a])
		} else {
			p.reportedShare = append(p.reportedShare, 1)
			p.reportedWeight = append(p.reportedWeight, age.CaughtWeight)
		}
	}
	return p
}

// landedShare returns the share of the fish caught at the a-th age that is landed,
// or zero if none are caught.
func landedShare(fishery *perrecruit.Schedule, a int) float64 {
	landed := fishery.Landings.Selectivity[a]
	total := landed
	if len(fishery.Discards.Selectivity) > 0 {
		total += fishery.Discards.Selectivity[a]
	}
	if len(fishery.Bycatch.Selectivity) > 0 {
		total += fishery.Bycatch.Selectivity[a]
	}
	return fishref.Defined(landed / total).Or(0)
}
