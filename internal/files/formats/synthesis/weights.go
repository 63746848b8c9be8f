package synthesis

import (
	"github.com/fishref/fishref"
	"github.com/fishref/fishref/stock/reported"
)

// readWeights reads those at the start of each season. Older versions print only the
// years in which they change.
func (p *population) readWeights() error {
	weights, err := p.report.table(weightSection, "Morph").index("", "", "Morph", "Yr", "Seas")
	if err != nil {
		return err
	}
	if weights.isEmpty() {
		return p.weighByBiomass()
	}
	p.hasWeights = true
	needed := []int{p.series.years.First}
	if weights.endsFile() { // then the last years may have been cut off
		needed = append(needed, p.series.years.Last)
	}
	for s := range p.each {
		for _, year := range needed {
			if _, err := weights.find(s.group.number, year, s.number); err != nil {
				return err
			}
		}
		s.StockWeight, err = p.carriedForward(weights, func(year int) []int {
			return []int{s.group.number, year, s.number}
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (p *population) weighByBiomass() error {
	biomass, err := p.stockAtAge(biomassSection, "B")
	if err != nil || biomass.isEmpty() {
		return err
	}
	p.hasWeights = true
	for s := range p.each {
		t, err := p.ofSeason(biomass, s)
		if err != nil {
			return err
		}
		s.StockWeight = t.With(func(age, year int, mass float64) float64 {
			return mass / s.N.Positive(age, year)
		})
	}
	return nil
}

// weighByOutput gives a mature female her output as her weight, and the males none.
func (sp *spawning) weighByOutput() error {
	biology, err := readEndYear(sp.report)
	if err != nil {
		return err
	}
	if sp.Reported.SSBBasis != reported.Fecundity {
		sp.Note(fishref.NoteAssumed, "the report has no stock weights, so those are what each fish adds to SSB")
	}
	for s := range sp.each {
		s.StockWeight = sp.build(func(int, int) float64 { return 0 })
	}
	for _, s := range sp.females {
		mature := make([]float64, sp.ages.Last+1)
		for age := range mature {
			mature[age], err = biology.maturity(s.group.number, s.number, age)
			if err != nil {
				return err
			}
		}
		weight := s.output.With(func(age, _ int, output float64) float64 { return output / mature[age] })
		for _, other := range s.group.seasons {
			other.StockWeight = weight
		}
	}
	return nil
}
