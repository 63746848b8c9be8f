package refpoints

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/srr"
)

// A history is an assessment's consecutive years, to be run again with no fishing.
type history struct {
	years         []perrecruit.Year
	ssb, recruits []float64
	curve         srr.Curve
	// lag is the years from spawning to the first age.
	lag int
}

// A rerun is a history with no fishing.
type rerun struct {
	ssb, recruits []float64
	// isCapped says that some of the first year's numbers were held down.
	isCapped bool
}

func newHistory(years []perrecruit.Year, c srr.Curve, extraLag int) history {
	h := history{years: years, curve: c, lag: years[0].Schedule.FirstAge + extraLag}
	for _, y := range years {
		h.ssb = append(h.ssb, spawners(&y.Schedule, y.N, 1))
		h.recruits = append(h.recruits, y.N[0])
	}
	return h
}

// spawners returns the SSB of some numbers, under a multiple of the year's F.
func spawners(s *perrecruit.Schedule, n []float64, effort float64) (ssb float64) {
	for i := range n {
		early := effort*fishingAt(s, i)*valueAt(s.FBeforeSpawning, i) + s.M[i]*valueAt(s.MBeforeSpawning, i)
		ssb += n[i] * s.StockWeight[i] * s.Maturity[i] * math.Exp(-early)
	}
	return ssb
}

func (h history) unfished(priorFishing float64) (rerun, error) {
	n, isCapped := h.firstNumbers(priorFishing)
	priorGain, err := h.priorGain(n)
	if err != nil {
		return rerun{}, err
	}
	floats.Scale(priorGain, n)

	run := rerun{isCapped: isCapped}
	for t, y := range h.years {
		if t > 0 {
			n = unfishedSurvivors(h.years[t-1], y, n)
		}
		// With no lag the recruits are of age 0, and add nothing to the SSB that they come from.
		gain := priorGain
		switch parent := t - h.lag; {
		case parent == t:
			gain, err = h.gain(parent, spawners(&y.Schedule, n, 0))
		case parent >= 0:
			gain, err = h.gain(parent, run.ssb[parent])
		}
		if err != nil {
			return rerun{}, err
		}
		n[0] = h.recruits[t] * gain
		ssb := spawners(&y.Schedule, n, 0)
		if math.IsNaN(ssb) || math.IsInf(ssb, 0) {
			return rerun{}, check.Invalid("the unfished SSB is not finite in %d; check N and F at age", y.Year)
		}
		run.ssb = append(run.ssb, ssb)
		run.recruits = append(run.recruits, n[0])
	}
	return run, nil
}

// firstNumbers gives back to each cohort of the first year what earlier fishing took.
// Under a high F that magnifies any error, so no cohort is made to come from more than
// the largest recruitment, nor the plus group from more than the mean.
func (h history) firstNumbers(priorFishing float64) (n []float64, isCapped bool) {
	first := h.years[0]
	s := &first.Schedule
	var sumF, sumM float64
	for i, estimated := range first.N {
		f := priorFishing * fishingAt(s, i)
		m := max(s.M[i], cohort.LeastM)
		factor := min(math.Exp(sumF), check.Huge)
		most := slices.Max(h.recruits) * math.Exp(-sumM)
		if s.PlusGroup && i == len(first.N)-1 {
			factor *= math.Expm1(-f-m) / math.Expm1(-m)
			most = stats.Mean(h.recruits) * math.Exp(-sumM) / -math.Expm1(-m)
		}
		most = max(most, estimated)
		isCapped = isCapped || edge.Above(estimated*factor, most)
		n = append(n, min(estimated*factor, most))
		sumF += f
		sumM += m
	}
	return n, isCapped
}

// priorGain returns the factor on all recruitment that was spawned before the first year.
// It is the k that solves k = R(k x unfished SSB) / R(SSB) in that year.
func (h history) priorGain(n []float64) (float64, error) {
	first := h.years[0]
	if h.curve == nil || slices.Equal(n, first.N) || h.ssb[0] == 0 {
		return 1, nil
	}
	expected, err := h.expected(0)
	if err != nil {
		return 0, err
	}
	unfished := spawners(&first.Schedule, n, 0)
	settled, err := srr.EquilibriumSSB(h.curve, unfished/expected)
	if err != nil {
		return 0, check.In("the unfished stock before the first year", err)
	}
	if settled == 0 {
		return 0, check.Undefined("under this curve the unfished stock dies out before the first year")
	}
	return settled / unfished, nil
}

// gain returns the factor on the recruits that the t-th year spawned, at an unfished SSB.
func (h history) gain(t int, ssb float64) (float64, error) {
	if h.curve == nil {
		return 1, nil
	}
	expected, err := h.expected(t)
	if err != nil {
		return 0, err
	}
	recruits, err := srr.Predict(h.curve, ssb)
	return recruits / expected, err
}

func (h history) expected(t int) (float64, error) {
	recruits, err := srr.Predict(h.curve, h.ssb[t])
	if err != nil {
		return 0, err
	}
	if recruits == 0 {
		return 0, check.Undefined("the curve gives no recruits at the SSB of %d, so they have no deviation to keep",
			h.years[t].Year)
	}
	return recruits, nil
}

// A link joins the ages of one year, by index, to those that their fish reach in the next.
type link struct {
	from, to fishref.Range
	isPlus   bool
}

// links has one for each cohort, and one for all that is in either year's plus group.
func links(last, next perrecruit.Year) (all []link) {
	oldest := min(len(last.N), len(next.N)-1)
	for i := 1; i <= oldest; i++ {
		l := link{from: fishref.Range{First: i - 1, Last: i - 1}, to: fishref.Range{First: i, Last: i}}
		if i == oldest && last.Schedule.PlusGroup {
			l.from.Last = len(last.N) - 1
			l.to.Last = len(next.N) - 1
			l.isPlus = true
		}
		all = append(all, l)
	}
	return all
}

// survivors returns those of the link's ages, under a multiple of the year's F.
func (l link) survivors(s *perrecruit.Schedule, n []float64, effort float64) (sum float64) {
	for i := l.from.First; i <= l.from.Last; i++ {
		sum += n[i] * math.Exp(-effort*fishingAt(s, i)-s.M[i])
	}
	return sum
}

func (l link) estimated(next perrecruit.Year) float64 {
	return floats.Sum(next.N[l.to.First : l.to.Last+1])
}

// unfishedSurvivors carries the unfished numbers into the next year. A cohort keeps the
// ratio of its estimate to its survivors. In a plus group that ratio would compound
// without end, so there the fish that were spared are added to the estimate.
func unfishedSurvivors(last, next perrecruit.Year, unfished []float64) []float64 {
	n := slices.Clone(next.N)
	for _, l := range links(last, next) {
		withFishing := l.survivors(&last.Schedule, last.N, 1)
		without := l.survivors(&last.Schedule, unfished, 0)
		estimated := l.estimated(next)
		total := estimated + without - withFishing
		if withFishing > 0 && estimated > 0 && (!l.isPlus || without < withFishing) {
			total = estimated * without / withFishing
		}
		if estimated == 0 {
			n[l.to.First] = max(total, 0)
			continue
		}
		floats.Scale(total/estimated, n[l.to.First:l.to.Last+1])
	}
	return n
}

// review says what a rerun rests on.
func (h history) review(run, fromFirstYear rerun) (notes fishref.Notes) {
	const notable = 0.05 // as a share of B0, or of a year's survivors
	first := h.years[0].Year
	var unsettled, departing []int
	for t, y := range h.years {
		if math.Abs(run.ssb[t]-fromFirstYear.ssb[t]) > notable*run.ssb[t] {
			unsettled = append(unsettled, y.Year)
		}
		if t > 0 && departure(h.years[t-1], y) > notable {
			departing = append(departing, y.Year)
		}
	}
	if len(unsettled) > 0 {
		notes = notes.With(fishref.NoteAssumed,
			"in %s dynamic B0 moves by over %s with the fishing before %d, which is assumed; set PriorFishing",
			format.Years(unsettled), format.Percent(notable), first)
	}
	if run.isCapped {
		notes = notes.With(fishref.NoteCapped,
			"undoing the fishing before %d would make some cohorts stronger than the estimated recruits allow, "+
				"so they are held to that; F may have been lower then", first)
	}
	if len(departing) > 0 {
		notes = notes.With(fishref.NoteAssumed,
			"in %d of %d years N departs from the survivors of the year before by over %s; "+
				"dynamic B0 keeps those departures", len(departing), len(h.years)-1, format.Percent(notable))
	}
	if h.curve != nil && edge.Above(slices.Max(run.ssb), slices.Max(h.ssb)) {
		notes = notes.With(fishref.NoteExtrapolation,
			"dynamic B0 takes the curve to an SSB of %s, and the highest estimate is %s",
			format.Number(slices.Max(run.ssb)), format.Number(slices.Max(h.ssb)))
	}
	return notes
}

// departure returns how far a year's numbers are from the survivors, as a share of those.
func departure(last, next perrecruit.Year) float64 {
	var apart, survivors float64
	for _, l := range links(last, next) {
		expected := l.survivors(&last.Schedule, last.N, 1)
		apart += math.Abs(l.estimated(next) - expected)
		survivors += expected
	}
	return apart / cmp.Or(survivors, 1)
}
