package synthesis

import (
	"math"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/stock/reported"
)

// An endYear is the biology at age in the last year, by morph, season and age.
type endYear struct{ *index }

func readEndYear(r *report) (endYear, error) {
	t := r.table(endYearSection, "Wt_Beg")
	t.isRagged = true // some versions leave out headers, and some run two values together
	x, err := t.index("Sex", "1", "Morph", "Seas", "int_Age")
	return endYear{index: x}, err
}

// maturity returns the share of the females that are mature. It is 1 where the model has
// none, but only an output at age.
func (b endYear) maturity(morph, season, age int) (float64, error) {
	if !b.holds(morph, season, age) {
		return 1, nil
	}
	byLength, err := b.value("Len_Mat", morph, season, age)
	if err != nil {
		return 0, err
	}
	byAge, err := b.value("Age_Mat", morph, season, age)
	if err != nil {
		return 0, err
	}
	output, err := b.value("Mat*Fecund", morph, season, age)
	if err != nil {
		return 0, err
	}
	if mature := byLength * byAge; mature > 0 && mature <= 1 && byAge != output {
		return mature, nil
	}
	return 1, nil
}

// outputPerWeight returns that of the oldest females that spawn, or NaN if it is unknown.
func (b endYear) outputPerWeight() (float64, error) {
	for _, id := range slices.Backward(b.order) {
		row := []int{int(id[0]), int(id[1]), int(id[2])}
		output, err := b.value("Mat*Fecund", row...)
		if err != nil {
			return 0, err
		}
		if output > 0 {
			weight, err := b.value("Wt_Beg", row...)
			if weight == 0 {
				return math.NaN(), err
			}
			return output / weight, err
		}
	}
	return math.NaN(), nil
}

// addSSBBasis works out what SSB measures, which no report says.
func (m *model) addSSBBasis() error {
	isInput := m.definitions.readsOutput || strings.Contains(m.report.title(weightSection), "wtatage")
	isBiomass, err := m.weighsAsBiomass()
	if err != nil {
		return err
	}
	if !isInput && isBiomass {
		isBiomass, err = fecundityIsWeight(m.report)
		if err != nil {
			return err
		}
	}

	switch {
	case !isBiomass:
		m.Reported.SSBBasis = reported.Fecundity
		m.Note(fishref.NoteAssumed, "SSB is a spawning output, such as eggs, and no biomass")
	case m.series.hasTwoSexes && m.series.maleShare() == 0:
		m.Reported.SSBBasis = reported.FemaleBiomass
		m.Note(fishref.NoteAssumed, "SSB is of females, and recruits are of both sexes")
	}
	if isInput && isBiomass {
		m.Note(fishref.NoteAssumed, "the model reads its spawning output at age as an input; "+
			"that is near the body weight, so SSB is taken as a biomass")
	}
	return nil
}

// weighsAsBiomass reports whether spawning output is of a size to be body weight.
func (m *model) weighsAsBiomass() (bool, error) {
	const (
		// Half the fish may be left out as males, and the rest may grow before they spawn.
		leastOfOldFish, mostOfFish = 0.3, 1.5
		// Most of a stock's biomass may be immature.
		leastOfStock = 0.05
	)
	biology, err := readEndYear(m.report)
	if err != nil {
		return false, err
	}
	ratio, err := biology.outputPerWeight()
	if err != nil {
		return false, err
	}
	if !math.IsNaN(ratio) {
		return ratio >= leastOfOldFish && ratio <= mostOfFish, nil
	}
	year := m.series.years.First
	ratio = m.series.atSpawning("spawnbio", year) / m.series.atSpawning("bio_all", year)
	return ratio >= leastOfStock && ratio <= mostOfFish, nil
}

// fecundityIsWeight compares the two at each length. Fecundity ends each row, whose
// header may list a column for males that it lacks.
func fecundityIsWeight(r *report) (bool, error) {
	t := r.table(lengthsSection, "Wt_F")
	for _, line := range t.rows {
		lengths := row{line: line.Number, words: t.words(line)}
		weight, err := t.number(lengths, t.column("Wt_F"))
		if err != nil {
			return false, err
		}
		fecundity, err := t.number(lengths, len(lengths.words)-1)
		if err != nil {
			return false, err
		}
		if fecundity > 0 && !isNear(fecundity, weight, printed) {
			return false, nil
		}
	}
	return true, nil
}
