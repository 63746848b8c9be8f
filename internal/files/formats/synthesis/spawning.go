package synthesis

import (
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/stock/reported"
)

// A spawner is a group in the season of spawning.
type spawner struct {
	*season
	// output is what each fish that lives to spawn adds to SSB.
	output atage.Table
}

// A spawning is when the stock spawns, and how much of each sex counts.
type spawning struct {
	*population
	females []spawner
	// early is the share of the season's mortality that comes first.
	early float64
	// femaleShare is below 1 in a model of one sex that counts only its females.
	femaleShare float64
}

func (p *population) readSpawning() error {
	outputs, err := p.selectivity.index("Factor", "Fecund", "Morph", "Yr", "Seas")
	if err != nil {
		return err
	}
	if outputs.isEmpty() {
		p.Note(fishref.NoteLeftOut, "the report has no spawning output in %s, so there is no maturity",
			selectivitySection)
		return nil
	}
	sp := &spawning{population: p, femaleShare: 1}
	var males []spawner
	for _, g := range p.groups {
		s := spawner{season: g.seasons[p.series.spawningSeason-1]}
		if g.sex != female {
			s.output = s.StockWeight
			males = append(males, s)
			continue
		}
		s.output, err = p.byYear(func(year int) ([]float64, error) {
			return outputs.atAge(p.ages, g.number, year, s.number)
		})
		if err != nil {
			return err
		}
		sp.females = append(sp.females, s)
	}
	sp.settle()
	if !sp.mendOutputs() {
		return nil
	}

	if p.Reported.SSBBasis == reported.Fecundity || !p.hasWeights {
		if err := sp.weighByOutput(); err != nil {
			return err
		}
	}
	for _, s := range sp.females {
		sp.setMaturity(s, sp.femaleShare)
	}
	if share := p.series.maleShare(); share > 0 {
		for _, s := range males {
			sp.setMaturity(s, share)
		}
	}
	return nil
}

// maleShare returns how much of the males' biomass counts in SSB, as it may where fish change sex.
func (s *timeSeries) maleShare() float64 {
	year := s.years.First
	ssb := s.atSpawning("spawnbio", year)
	ofMales := ssb - s.atSpawning(femaleOutput, year)
	males := s.atSpawning(maleBiomass, year)
	if !(ofMales > printed*ssb && males > 0) {
		return 0
	}
	return ofMales / males
}

// ratio returns the report's SSB of the females in a year, over what their numbers then give
// with the output of some year.
func (sp *spawning) ratio(early float64, year, outputYear int) float64 {
	var ssb float64
	for _, s := range sp.females {
		for age := sp.ages.First; age <= sp.ages.Last; age++ {
			if early == 0 && s.isUnborn(age, year) {
				continue
			}
			survival := math.Exp(-assessed.Times(early, s.M.Cell(age, year)+s.f.Cell(age, year)))
			ssb += assessed.Times(assessed.Times(s.N.Cell(age, year), s.output.Cell(age, outputYear)), survival)
		}
	}
	return sp.series.atSpawning(femaleOutput, year) / (sp.femaleShare * ssb)
}

// isUnborn reports whether some fish come of a spawning at the season's start, and so take no part in it.
func (s *season) isUnborn(age, year int) bool {
	return age == 0 && (s.number == 1 || s.group.seasons[s.number-2].N.Cell(age, year) == 0)
}

// steadyRatio returns the usual ratio, and whether the years share it. The last may not,
// as some versions overwrite its output.
func (sp *spawning) steadyRatio(early float64) (float64, bool) {
	var ratios []float64
	years := sp.series.years
	for year := years.First; year <= max(years.Last-1, years.First); year++ {
		ratio := sp.ratio(early, year, year)
		if !(ratio > 0 && ratio <= math.MaxFloat64) {
			return 1, false
		}
		ratios = append(ratios, ratio)
	}
	usual := stats.Median(ratios)
	return usual, isNear(slices.Min(ratios), usual, printed) && isNear(slices.Max(ratios), usual, printed)
}

// settle finds what the report does not say, from its SSB: the time of spawning in
// versions before 3.30.12, and the females' share in a model of one sex.
func (sp *spawning) settle() {
	duration := sp.definitions.durations[sp.series.spawningSeason-1]
	sp.early = sp.definitions.spawningTime / duration
	if !(sp.early >= 0) {
		sp.early = sp.impliedTime(duration)
	}
	ratio, isSteady := sp.steadyRatio(sp.early)
	if isSteady && ratio < 1-printed && !sp.series.hasTwoSexes {
		sp.femaleShare = ratio
		if sp.Reported.SSBBasis == "" {
			sp.Reported.SSBBasis = reported.FemaleBiomass
		}
		sp.Note(fishref.NoteAssumed, "SSB counts only the females, which are %s of the fish; maturity allows for that",
			format.Percent(ratio))
	}
}

func (sp *spawning) impliedTime(duration float64) float64 {
	excess := func(early float64) float64 {
		ratio, _ := sp.steadyRatio(early)
		return ratio - 1
	}
	latest := 1 / duration
	if !(excess(0) < -printed && excess(latest) > 0) {
		return 0
	}
	early := solve.Root(excess, 0, latest)
	if _, isSteady := sp.steadyRatio(early); !isSteady {
		return 0
	}
	sp.Note(fishref.NoteAssumed, "the report does not say when the stock spawns; its SSB is that after %s of the "+
		"season's mortality", format.Percent(early))
	return early
}

// mendOutputs makes each year's output give the report's SSB, which that of the year
// before may do. It reports false if the printed output is not the model's, as with
// empirical weights in early versions of 3.30.
func (sp *spawning) mendOutputs() bool {
	const mostScaling = 0.1
	var scaled []int
	for year := sp.series.years.First; year <= sp.series.years.Last; year++ {
		ratio := sp.ratio(sp.early, year, year)
		switch {
		case isNear(ratio, 1, printed) || !(sp.series.atSpawning(femaleOutput, year) > 0):
		case isNear(sp.ratio(sp.early, year, year-1), 1, printed):
			sp.replaceOutputs(year, year-1, 1)
		case isNear(ratio, 1, mostScaling):
			sp.replaceOutputs(year, year, ratio)
			scaled = append(scaled, year)
		default:
			sp.Note(fishref.NoteLeftOut, "the spawning output in %s does not give the report's own SSB in %d, "+
				"so there is no maturity; name a table of it in Files", selectivitySection, year)
			return false
		}
	}
	if len(scaled) > 0 {
		sp.Note(fishref.NoteInconsistent, "in %s, the spawning output in %s is scaled to give the report's own SSB",
			format.Years(scaled), selectivitySection)
	}
	return true
}

func (sp *spawning) replaceOutputs(year, from int, factor float64) {
	first := sp.series.years.First
	for _, s := range sp.females {
		rows := s.output.Values
		rows[year-first] = stats.Map(rows[from-first], func(x float64) float64 { return factor * x })
	}
}

// setMaturity makes maturity times weight a share of a spawner's output.
func (sp *spawning) setMaturity(s spawner, share float64) {
	// Before 3.30.23, a model with seasons could take more than the season's mortality first.
	early := min(sp.early, 1)
	beyond := sp.early - early
	output := s.output.With(func(age, year int, output float64) float64 {
		if sp.early == 0 && s.isUnborn(age, year) {
			return 0
		}
		return share * output * math.Exp(-assessed.Times(beyond, s.M.Cell(age, year)+s.f.Cell(age, year)))
	})
	s.StockWeight = s.StockWeight.With(func(age, year int, weight float64) float64 {
		if !(weight > 0) && output.Cell(age, year) > 0 {
			return output.Cell(age, year)
		}
		return weight
	})
	s.Maturity = output.With(func(age, year int, output float64) float64 {
		return assessed.Times(output, 1/s.StockWeight.Cell(age, year))
	})
	s.FBeforeSpawning = sp.build(func(int, int) float64 { return early })
	s.MBeforeSpawning = s.FBeforeSpawning
}
