package stock

import (
	"cmp"
	"fmt"
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/perrecruit"
)

// A sexAverager takes the means of the tables by sex and fleet. Its scheduler fills the gaps.
type sexAverager struct {
	scheduler
	years fisheryYears
}

// fisheryOfSexes returns fleets whose selectivity is their mean F at age.
func fisheryOfSexes(
	s *assessed.Stock, years fisheryYears, o FisheryOptions,
) (perrecruit.Fishery, fishref.Notes, error) {
	if err := cmp.Or(
		canSchedule(s, years.biology),
		canSchedule(s, years.selectivity),
		canSchedule(s, years.effort),
	); err != nil {
		return perrecruit.Fishery{}, nil, err
	}
	b := sexAverager{years: years}
	b.scheduler = scheduler{
		Stock:   s,
		options: ScheduleOptions{Years: years.biology, Fill: o.Fill},
		ages:    s.Ages(),
		notes:   s.Notes,
	}
	b.ages.First, _ = s.AgeAtRecruitment()

	f := perrecruit.Fishery{
		FirstAge:  b.ages.First,
		PlusGroup: s.PlusGroup,
		Fbar:      s.Fbar,
		Yield:     cmp.Or(o.Yield, perrecruit.Landings),
	}
	for i := range s.Sexes {
		f.Sexes = append(f.Sexes, b.biology(&s.Sexes[i]))
	}
	var fishes bool
	for _, name := range fleetNames(s.Sexes) {
		fleet := b.fleet(name)
		f.Fleets = append(f.Fleets, fleet)
		fishes = fishes || apicalOf(fleet) > 0
	}
	switch {
	case b.err != nil:
		return perrecruit.Fishery{}, nil, b.err
	case !fishes:
		return perrecruit.Fishery{}, nil, check.Invalid(
			"no fleet has any F in %v, so there is no selectivity; choose other Years", years.effort)
	}
	return f, b.report().With(fishref.NoteAssumed,
		"these points keep the sexes and fleets apart, and do not use the joined tables"), nil
}

// mean returns, for each age, the mean of a value over some years.
func (b *sexAverager) mean(years fishref.Range, value func(age, year int) float64) []float64 {
	means := make([]float64, b.ages.Len())
	for i := range means {
		for year := years.First; year <= years.Last; year++ {
			means[i] += value(b.ages.First+i, year)
		}
		means[i] /= float64(years.Len())
	}
	return means
}

// filled reads a table in which every cell is needed.
func (b *sexAverager) filled(name string, t atage.Table) func(age, year int) float64 {
	return func(age, year int) float64 { return b.value(source{name: name, cell: t.Cell}, age, year, true) }
}

func (b *sexAverager) biology(sex *assessed.Sex) perrecruit.Sex {
	label := func(what string) string { return fmt.Sprintf("%s (sex %q)", what, sex.Name) }
	maturity := func(age, year int) float64 {
		if sex.Maturity.IsZero() {
			return 0
		}
		return b.matureAt(source{name: label("maturity"), cell: sex.Maturity.Cell}, age, year)
	}
	weight := func(age, year int) float64 {
		from := source{name: label("stock weight"), cell: sex.StockWeight.Positive}
		return b.value(from, age, year, maturity(age, year) > 0)
	}
	out := perrecruit.Sex{
		Name:        perrecruit.SexName(sex.Name),
		Share:       b.shareOfRecruits(sex),
		M:           b.mean(b.years.biology, b.filled(label("M"), sex.M)),
		StockWeight: b.mean(b.years.biology, weight),
	}

	// Maturity is that which keeps the mean spawning output.
	out.Maturity = b.mean(b.years.biology, func(age, year int) float64 {
		return maturity(age, year) * weight(age, year)
	})
	for i, w := range out.StockWeight {
		out.Maturity[i] = min(out.Maturity[i]/cmp.Or(w, 1), 1)
	}

	timing := func(name string, t atage.Table, years fishref.Range) []float64 {
		if t.IsZero() {
			return nil
		}
		return b.mean(years, func(age, year int) float64 {
			return b.value(source{name: name, cell: t.Cell}, age, year, out.Maturity[age-b.ages.First] > 0)
		})
	}
	out.FBeforeSpawning = timing("F before spawning", b.FBeforeSpawning, b.years.selectivity)
	out.MBeforeSpawning = timing("M before spawning", b.MBeforeSpawning, b.years.biology)
	return out
}

// shareOfRecruits returns a sex's mean share of the youngest fish.
func (b *sexAverager) shareOfRecruits(sex *assessed.Sex) float64 {
	if len(b.Sexes) == 1 {
		return 1
	}
	inYear := func(age, year int) float64 {
		var all float64
		for _, other := range b.Sexes {
			all += other.N.Cell(age, year)
		}
		return sex.N.Cell(age, year) / all
	}
	share := b.substitute(inYear, b.ages.First, b.years.biology.Last)
	if math.IsNaN(share) {
		b.notes = b.notes.With(fishref.NoteAssumed,
			"the sexes have no numbers at age %d, so each is taken as half of the recruits", b.ages.First)
		return 1 / float64(len(b.Sexes))
	}
	return share
}
