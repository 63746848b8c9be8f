package srr

import (
	"cmp"
	"math"
	"slices"
)

// A stick is a hockey stick in a sample's centred logs:
// log R = logSlope + min(log S, logBreak).
type stick struct {
	logSlope, logBreak float64
	rss                float64
	// exactBreak is the break in units of SSB, where that is known without rounding.
	// Otherwise it is zero.
	exactBreak float64
}

func (k stick) residual(p pair) float64 { return p.logR - k.logSlope - min(p.logS, k.logBreak) }

// hockeyStick returns a stick in the units of the data.
func (s sample) hockeyStick(k stick) HockeyStick {
	breakpoint := k.exactBreak
	if breakpoint == 0 {
		breakpoint = s.scale * math.Exp(k.logBreak)
	}
	return HockeyStick{Slope: math.Exp(k.logSlope+s.meanLogR) / s.scale, Breakpoint: breakpoint}
}

// stickAt returns the best stick with a given break.
func (s sample) stickAt(breakpoint float64) stick {
	logBreak := math.Log(breakpoint / s.scale)
	var m moments
	for _, p := range s.pairs {
		m.add(p.count, p.logR-min(p.logS, logBreak))
	}
	return stick{logSlope: m.mean(), logBreak: logBreak, rss: m.rss(), exactBreak: breakpoint}
}

// splits calls visit for each pair, with the moments of log(R/S) up to and
// including it and those of log R beyond it.
func (s sample) splits(visit func(i int, rising, flat moments)) {
	var rising, flat moments
	for _, p := range s.pairs {
		flat.add(p.count, p.logR)
	}
	for i, p := range s.pairs {
		rising.add(p.count, p.logR-p.logS)
		flat.add(-p.count, p.logR)
		visit(i, rising, flat)
	}
}

// bestStick returns the stick with the least sum of squares.
func (s sample) bestStick() stick { return s.searchSticks(nil) }

// searchSticks returns the best stick, and shows every candidate to visit, if it is
// not nil, in order of its break. The profile is monotone between candidates.
func (s sample) searchSticks(visit func(stick)) stick {
	// margin, in log SSB, keeps rounding from moving a break off an observed SSB.
	const margin = 1e-9

	best := stick{rss: math.Inf(1)}
	consider := func(k stick) {
		if visit != nil {
			visit(k)
		}
		if k.rss < best.rss {
			best = k
		}
	}
	s.splits(func(i int, rising, flat moments) {
		// With the break at this SSB, both limbs share in setting the slope.
		p := s.pairs[i]
		logSlope := (rising.sum + flat.sum - flat.n*p.logS) / (rising.n + flat.n)
		consider(stick{
			logSlope:   logSlope,
			logBreak:   p.logS,
			rss:        rising.about(logSlope) + flat.about(logSlope+p.logS),
			exactBreak: p.ssb,
		})
		if i == len(s.pairs)-1 {
			return
		}

		// Fitted apart, the limbs are a candidate if they meet before the next SSB.
		meeting := flat.mean() - rising.mean()
		if meeting > p.logS+margin && meeting < s.pairs[i+1].logS-margin {
			consider(stick{logSlope: rising.mean(), logBreak: meeting, rss: rising.rss() + flat.rss()})
		}
	})
	return best
}

// otherPeaks returns the local optima inside the 95% likelihood region whose
// breaks differ by more than 30% from that of any better one.
func otherPeaks(candidates []stick, best stick, n float64) []stick {
	const (
		chiSquared95  = 3.841 // the 95% point with one degree of freedom
		distinctRatio = 1.3
	)
	// Tied SSBs give the same candidate more than once.
	candidates = slices.CompactFunc(candidates, func(a, b stick) bool { return a.logBreak == b.logBreak })

	// The deviance of a stick is n log(rss / best rss).
	highestRSS := best.rss * math.Exp(chiSquared95/n)
	var optima []stick
	for i, k := range candidates {
		if k.rss < highestRSS && bestNearby(candidates, i, -1) && bestNearby(candidates, i, +1) {
			optima = append(optima, k)
		}
	}

	// From the best down, keep each that stands apart from those already kept.
	slices.SortStableFunc(optima, func(a, b stick) int { return cmp.Compare(a.rss, b.rss) })
	peaks := []stick{best}
	for _, k := range optima {
		near := func(peak stick) bool { return math.Abs(k.logBreak-peak.logBreak) <= math.Log(distinctRatio) }
		if !slices.ContainsFunc(peaks, near) {
			peaks = append(peaks, k)
		}
	}
	return peaks[1:]
}

// bestNearby reports whether candidate i fits as well as its neighbours in one
// direction, up to and including the first that is out of reach.
func bestNearby(candidates []stick, i, direction int) bool {
	// A ripple between two close SSBs is no peak, so look 5% away.
	const reach = 0.05

	k := candidates[i]
	for j := i + direction; j >= 0 && j < len(candidates); j += direction {
		if candidates[j].rss < k.rss {
			return false
		}
		if math.Abs(candidates[j].logBreak-k.logBreak) >= reach {
			break
		}
	}
	return true
}
