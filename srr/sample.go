package srr

import (
	"cmp"
	"math"
	"slices"
)

// A sample is valid pairs in order of SSB, with logarithms and counts. A
// resample is the same pairs with other counts, so it needs no sorting.
type sample struct {
	pairs []pair
	// scale is the geometric mean SSB. Logs are centred, so that sums of squares
	// keep their precision in any units.
	scale, meanLogR float64
}

type pair struct {
	ssb        float64
	logS, logR float64 // log SSB and log recruits, each less its mean
	count      float64 // how many times the pair was drawn
	index      int     // place in the Data
}

func newSample(d Data) sample {
	s := sample{pairs: make([]pair, d.Len())}
	var meanLogS float64
	n := float64(d.Len())
	for i, ssb := range d.SSB {
		s.pairs[i] = pair{
			ssb:   ssb,
			logS:  math.Log(ssb),
			logR:  math.Log(d.Recruits[i]),
			count: 1,
			index: i,
		}
		meanLogS += s.pairs[i].logS / n
		s.meanLogR += s.pairs[i].logR / n
	}
	for i := range s.pairs {
		s.pairs[i].logS -= meanLogS
		s.pairs[i].logR -= s.meanLogR
	}
	s.scale = math.Exp(meanLogS)
	slices.SortStableFunc(s.pairs, func(a, b pair) int { return cmp.Compare(a.ssb, b.ssb) })
	return s
}

func (s sample) lowestSSB() float64  { return s.pairs[0].ssb }
func (s sample) highestSSB() float64 { return s.pairs[len(s.pairs)-1].ssb }

// data returns the sample as pairs in order of SSB, without years.
func (s sample) data() Data {
	var d Data
	for _, p := range s.pairs {
		for range int(p.count) {
			d.SSB = append(d.SSB, p.ssb)
			d.Recruits = append(d.Recruits, math.Exp(p.logR+s.meanLogR))
		}
	}
	return d
}

// moments accumulates a weighted mean and sum of squares.
type moments struct{ n, sum, squares float64 }

func (m *moments) add(count, value float64) {
	m.n += count
	m.sum += count * value
	m.squares += count * value * value
}

func (m moments) mean() float64 { return m.sum / m.n }

// about returns the sum of squares about a centre.
func (m moments) about(centre float64) float64 {
	return max(0, m.squares-centre*(2*m.sum-centre*m.n))
}

// rss returns the sum of squares about the mean.
func (m moments) rss() float64 { return m.about(m.mean()) }
