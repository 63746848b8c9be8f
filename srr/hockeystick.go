package srr

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
)

// HockeyStick is the segmented regression R = Slope x min(S, Breakpoint)
// (Barrowman and Myers 2000).
type HockeyStick struct {
	Slope      float64 `json:"slope"`
	Breakpoint float64 `json:"breakpoint"`
}

// Recruitment implements [Curve].
func (c HockeyStick) Recruitment(ssb float64) float64 {
	if !(ssb > 0) {
		return 0
	}
	return c.Slope * min(ssb, c.Breakpoint)
}

// Plateau returns recruitment above the breakpoint.
func (c HockeyStick) Plateau() float64 { return c.Slope * c.Breakpoint }

// FitHockeyStick finds the best breakpoint within the data exactly: it is an
// observed SSB, or the one closed-form candidate between two neighbours (Julious
// 2001). The time grows as n log n.
func FitHockeyStick(d Data) (Fit[HockeyStick], error) {
	if err := d.Validate(); err != nil {
		return Fit[HockeyStick]{}, err
	}
	s := newSample(d)
	var candidates []stick
	best := s.sticks(func(k stick) { candidates = append(candidates, k) })
	c := s.curve(best)
	fit, err := Evaluate(d, "hockey", c, 2)
	var others []string
	for _, k := range otherPeaks(candidates, best, float64(d.Len())) {
		fit.Alternatives = append(fit.Alternatives, s.curve(k))
		others = append(others, fmt.Sprintf("%s (%.2f lower)", format.Number(s.curve(k).Breakpoint), fit.LogLik-logLik(float64(d.Len()), k.rss)))
	}
	fit = fit.noted(len(others) > 0, fishref.NoteSecondPeak, "the hockey stick's log-likelihood is highest for a break at %s, but also peaks at %s",
		format.Number(c.Breakpoint), strings.Join(others, ", "))
	return fit.noted(c.Breakpoint == s.lowest(), fishref.NoteBoundary,
		"the breakpoint is at the lowest SSB: the data show no impaired recruitment, and any lower break fits as well").
		noted(c.Breakpoint == s.highest(), fishref.NoteBoundary,
			"the breakpoint is at the highest SSB: the data show no plateau, and any higher break fits as well"), err
}

// FitHockeyStickAt fits the slope for a given breakpoint: its log is the mean
// of log(R / min(S, breakpoint)).
func FitHockeyStickAt(d Data, breakpoint float64) (Fit[HockeyStick], error) {
	if err := cmp.Or(d.Validate(), check.Positive("the breakpoint", breakpoint)); err != nil {
		return Fit[HockeyStick]{}, err
	}
	s := newSample(d)
	fit, err := Evaluate(d, "hockey", s.curve(s.stickAt(breakpoint)), 1)
	return fit.noted(breakpoint < s.lowest() || breakpoint > s.highest(), fishref.NoteExtrapolation,
		"the fixed breakpoint, %s, lies outside the observed SSB", format.Number(breakpoint)), err
}

// A stick is a hockey stick in a sample's centred logs: y = level + min(x, at).
type stick struct {
	level, at, rss float64
	ssb            float64 // the break, where it is known exactly
}

func (s sample) curve(k stick) HockeyStick {
	if k.ssb == 0 {
		k.ssb = s.scale * math.Exp(k.at)
	}
	return HockeyStick{math.Exp(k.level+s.meanLogR) / s.scale, k.ssb}
}

func (s sample) stickAt(breakpoint float64) stick {
	at := math.Log(breakpoint / s.scale)
	var m moments
	for _, p := range s.pairs {
		m.add(p.count, p.y-min(p.x, at))
	}
	return stick{m.mean(), at, m.rss(), breakpoint}
}

// splits calls visit for each pair, with the moments of log(R/S) up to and
// including it and those of log R beyond it.
func (s sample) splits(visit func(i int, rising, flat moments)) {
	var rising, flat moments
	for _, p := range s.pairs {
		flat.add(p.count, p.y)
	}
	for i, p := range s.pairs {
		rising.add(p.count, p.y-p.x)
		flat.add(-p.count, p.y)
		visit(i, rising, flat)
	}
}

// sticks returns the best stick, and shows every candidate to visit, if it is
// not nil, in order of its break. The profile is monotone between candidates.
func (s sample) sticks(visit func(stick)) stick {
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
		p, last := s.pairs[i], i == len(s.pairs)-1
		level := (rising.sum + flat.sum - flat.n*p.x) / (rising.n + flat.n)
		consider(stick{level, p.x, rising.about(level) + flat.about(level+p.x), p.ssb})
		if last {
			return
		}
		// The margin keeps rounding from moving a break off an observed SSB.
		if at := flat.mean() - rising.mean(); at > p.x+1e-9 && at < s.pairs[i+1].x-1e-9 {
			consider(stick{rising.mean(), at, rising.rss() + flat.rss(), 0})
		}
	})
	return best
}

// otherPeaks returns the local optima inside the 95% likelihood region whose
// breaks differ by more than 30% from that of any better one.
func otherPeaks(candidates []stick, best stick, n float64) []stick {
	candidates = slices.CompactFunc(candidates, func(a, b stick) bool { return a.at == b.at })
	var dips []stick
	for i, k := range candidates {
		// A ripple between two close SSBs is no peak, so look 5% either way.
		lowestNearby := func(step int) bool {
			for j := i + step; j >= 0 && j < len(candidates) && math.Abs(candidates[j-step].at-k.at) < 0.05; j += step {
				if candidates[j].rss < k.rss {
					return false
				}
			}
			return true
		}
		if k.rss < best.rss*math.Exp(3.841/n) && lowestNearby(-1) && lowestNearby(1) {
			dips = append(dips, k)
		}
	}
	slices.SortStableFunc(dips, func(a, b stick) int { return cmp.Compare(a.rss, b.rss) })
	peaks := []stick{best}
	for _, k := range dips {
		if !slices.ContainsFunc(peaks, func(p stick) bool { return math.Abs(k.at-p.at) <= math.Log(1.3) }) {
			peaks = append(peaks, k)
		}
	}
	return peaks[1:]
}

// HockeyStickModel is [FitHockeyStick] as a [Model], or [FitHockeyStickAt] if
// Breakpoint is set.
type HockeyStickModel struct {
	Breakpoint float64 `json:"breakpoint,omitempty"`
}

// Fit implements [Model].
func (m HockeyStickModel) Fit(d Data) (Fit[Curve], error) {
	if m.Breakpoint != 0 {
		return general(FitHockeyStickAt(d, m.Breakpoint))
	}
	return general(FitHockeyStick(d))
}
