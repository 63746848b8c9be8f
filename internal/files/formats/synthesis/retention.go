package synthesis

import (
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/numerics/solve"
)

// A retention splits dead fish into landings and discards, and weighs them. The report
// has the mean weight of the fish that each fleet meets in each year, but that of the
// fish that it keeps in one year alone. Each season's totals set the scale.
type retention struct {
	*population
	kept, metWeight *index
	// curves has the rows of the one year, by their factor.
	curves map[string]*index
	// isShareFitted says that the landed numbers at age of some year were not printed.
	isShareFitted bool
	// largestScaling is the most that a total has changed the weights by.
	largestScaling float64
}

var curveFactors = []string{"sel_nums", "sel*wt", "dead_nums", "dead*wt", "sel*ret_nums", "sel*ret*wt"}

func (p *population) readRetention() (r *retention, err error) {
	r = &retention{population: p, curves: map[string]*index{}}
	r.kept, err = p.catchAtAge(discardSection, "ret")
	if err != nil {
		return nil, err
	}
	r.metWeight, err = p.factor("bodywt")
	if err != nil {
		return nil, err
	}
	for _, name := range curveFactors {
		r.curves[name], err = p.selectivity.index("Factor", name, "Fleet", "Morph", "Seas")
		if err != nil {
			return nil, err
		}
	}
	return r, nil
}

// A sorting is how a fleet treats the fish of one age, in the year that has its curves.
type sorting struct {
	// landedShare is of the dead fish.
	landedShare float64
	// deadOverMet and landedOverDiscarded are ratios of mean weights.
	deadOverMet, landedOverDiscarded float64
}

func (r *retention) sortings(c *catch) ([]sorting, error) {
	curve := map[string][]float64{}
	for name, x := range r.curves {
		curve[name] = r.missing()
		if x.isEmpty() {
			continue
		}
		values, err := x.atAge(r.ages, c.fleet, c.group.number, c.number)
		if err != nil {
			return nil, err
		}
		curve[name] = values
	}
	sortings := make([]sorting, r.ages.Len())
	for a := range sortings {
		dead, deadMass := curve["dead_nums"][a], curve["dead*wt"][a]
		landed, landedMass := curve["sel*ret_nums"][a], curve["sel*ret*wt"][a]
		metWeight := curve["sel*wt"][a] / curve["sel_nums"][a]
		s := sorting{
			landedShare:         landed / dead,
			deadOverMet:         orOne(deadMass / dead / metWeight),
			landedOverDiscarded: 1,
		}
		const fewestDiscards = 1e-3 // of the dead, below which rounding swamps their weight
		if dead-landed > fewestDiscards*dead {
			s.landedOverDiscarded = orOne(landedMass / landed / ((deadMass - landedMass) / (dead - landed)))
		}
		sortings[a] = s
	}
	return sortings, nil
}

func orOne(ratio float64) float64 {
	if ratio > 0 && ratio <= math.MaxFloat64 {
		return ratio
	}
	return 1
}

// split takes the catches of one fleet in one season.
func (r *retention) split(catches []*catch) error {
	if len(catches) == 0 {
		return nil
	}
	sortings := make([][]sorting, len(catches))
	for i, c := range catches {
		var err error
		sortings[i], err = r.sortings(c)
		if err != nil {
			return err
		}
		if err := r.readPrinted(c); err != nil {
			return err
		}
	}
	for year := r.series.years.First; year <= r.series.years.Last; year++ {
		h := haul{retention: r, catches: catches, sortings: sortings, year: year}
		h.findShares()
		h.findWeights()
		h.scaleWeights()
	}
	return nil
}

// readPrinted starts a catch with the weight of the fish that were met, and with the
// landed share if the report has it.
func (r *retention) readPrinted(c *catch) (err error) {
	c.landedWeight, err = r.byYear(func(year int) ([]float64, error) {
		if r.metWeight.isEmpty() {
			return r.missing(), nil
		}
		return r.metWeight.atAge(r.ages, c.fleet, c.group.number, year, c.number)
	})
	if err != nil {
		return err
	}
	c.discardWeight = c.landedWeight.Clone()

	c.landedShare = r.build(func(int, int) float64 { return math.NaN() })
	if r.kept.holds(c.group.area, c.fleet, c.group.number, r.series.years.First, c.number) {
		kept, err := r.readCatch(r.kept, c)
		if err != nil {
			return err
		}
		c.landedShare = kept.With(func(age, year int, n float64) float64 {
			return assessed.Share(n, c.dead.Cell(age, year))
		})
	}
	return nil
}

func (r *retention) note() {
	const slight = 0.01
	switch {
	case r.metWeight.isEmpty():
		r.Note(fishref.NoteLeftOut, "the report has no weights in %s, so the catch at age has none", selectivitySection)
	case r.isShareFitted || r.largestScaling > slight:
		r.Note(fishref.NoteAssumed, "the report has retention at age in full for one year only, so landings and "+
			"discards at age in the others are scaled to each fleet's totals")
	}
}

// A haul is the catches of one fleet in one season of one year.
type haul struct {
	*retention
	catches  []*catch
	sortings [][]sorting
	year     int
}

// A hauled is one age of one of them.
type hauled struct {
	sorting
	dead                               float64
	share, landedWeight, discardWeight *float64
}

func (h haul) each(yield func(hauled) bool) {
	y := h.year - h.series.years.First
	for i, c := range h.catches {
		for a, dead := range c.dead.Values[y] {
			fish := hauled{
				sorting:       h.sortings[i][a],
				dead:          dead,
				share:         &c.landedShare.Values[y][a],
				landedWeight:  &c.landedWeight.Values[y][a],
				discardWeight: &c.discardWeight.Values[y][a],
			}
			if !yield(fish) {
				return
			}
		}
	}
}

func (h haul) total(name string) float64 {
	return h.series.at(fleetColumn(name, h.catches[0].fleet), h.year, h.catches[0].number)
}

func (h haul) discards() float64 {
	return h.series.discardsOf(h.catches[0].fleet, h.year, h.catches[0].number)
}

// landed returns the number that some shares keep.
func (h haul) landed(share func(hauled) float64) (landed float64) {
	for fish := range h.each {
		landed += assessed.Times(fish.dead, share(fish))
	}
	return landed
}

// findShares keeps the printed shares if they give the number that was retained.
func (h haul) findShares() {
	retained := h.total("retain(N)")
	share := func(fish hauled) float64 { return *fish.share }
	switch {
	case !(h.discards() > 0):
		share = func(hauled) float64 { return 1 }
	case !(retained > 0):
		share = func(hauled) float64 { return 0 }
	case !isNear(h.landed(share), retained, printed):
		share = h.fitShares(retained)
	}
	for fish := range h.each {
		*fish.share = share(fish)
	}
}

// fitShares multiplies the odds of being kept, at all ages alike, to land a number of fish.
func (h haul) fitShares(retained float64) func(hauled) float64 {
	const (
		leastShare = 1e-6
		widestLog  = 40 // of the factor, which then takes any share to 0 or 1
	)
	shifted := func(logFactor float64) func(hauled) float64 {
		factor := math.Exp(logFactor)
		return func(fish hauled) float64 {
			share := 1 - leastShare
			if fish.landedShare < share {
				share = max(fish.landedShare, leastShare)
			}
			return share * factor / (share*factor + 1 - share)
		}
	}
	excess := func(logFactor float64) float64 { return h.landed(shifted(logFactor)) - retained }
	switch {
	case math.Abs(excess(0)) <= printed*retained:
		return shifted(0)
	case !(excess(widestLog) > 0):
		return shifted(widestLog)
	case !(excess(-widestLog) < 0):
		return shifted(-widestLog)
	}
	h.isShareFitted = true
	return shifted(solve.Root(excess, -widestLog, widestLog))
}

// findWeights divides the mean weight of the dead between those kept and those discarded.
func (h haul) findWeights() {
	someSurvive := !isNear(h.total("sel(N)"), h.total("dead(N)"), printed)
	for fish := range h.each {
		deadWeight := *fish.landedWeight
		if someSurvive {
			deadWeight *= fish.deadOverMet
		}
		share := *fish.share
		if math.IsNaN(share) {
			share = 1 // none died
		}
		*fish.discardWeight = deadWeight / (share*fish.landedOverDiscarded + 1 - share)
		*fish.landedWeight = *fish.discardWeight * fish.landedOverDiscarded
	}
}

// scaleWeights makes the landings and the discards weigh what the report says.
func (h haul) scaleWeights() {
	var landings, discards float64
	for fish := range h.each {
		landings += assessed.Times(assessed.Times(fish.dead, *fish.share), *fish.landedWeight)
		discards += assessed.Times(assessed.Times(fish.dead, 1-*fish.share), *fish.discardWeight)
	}
	landedScale := scaleTo(h.total("retain(B)"), landings)
	discardScale := scaleTo(h.discards(), discards)
	for fish := range h.each {
		*fish.landedWeight *= landedScale
		*fish.discardWeight *= discardScale
	}
	change := landings*math.Abs(landedScale-1) + discards*math.Abs(discardScale-1)
	if change > 0 {
		h.largestScaling = max(h.largestScaling, change/(landings+discards))
	}
}

// scaleTo is 1 if a sum is within rounding of its total.
func scaleTo(total, sum float64) float64 {
	if isNear(sum, total, printed) {
		return 1
	}
	return orOne(total / sum)
}
