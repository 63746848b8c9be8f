package perrecruit

import (
	"cmp"
	"math"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/cohort"
)

// A Point is what one recruit gives over its life at one F.
type Point struct {
	F float64 `json:"f"`
	// YPR is Landings or Catch, as the schedule's Yield says.
	YPR      float64 `json:"ypr"`
	Landings float64 `json:"landings"`
	Discards float64 `json:"discards"`
	Bycatch  float64 `json:"bycatch"`
	Catch    float64 `json:"catch"`
	// SPR is spawning biomass per recruit, at spawning time.
	SPR float64 `json:"spr"`
	// BPR is total biomass per recruit, at the start of the year.
	BPR float64 `json:"bpr"`
	// SpawnerAge is the mean age of the spawning biomass; zero if there is none.
	SpawnerAge float64 `json:"spawner_age"`
}

// At returns the per-recruit quantities at F. With Z = F x selectivity + M and
// survivors N from one recruit, an age gives N w (F/Z)(1 - exp(-Z)) of yield,
// and N w maturity exp(-mortality before spawning) of spawners. A plus group's
// N is divided by 1 - exp(-Z).
func (s Schedule) At(f float64) (Point, error) {
	if err := cmp.Or(s.Validate(), check.NonNegative("F", f)); err != nil {
		return Point{}, err
	}
	return s.at(f), nil
}

func (s *Schedule) at(f float64) Point {
	p, effort, alive := Point{F: f}, f/s.meanSelectivity(), 1.0
	for i, m := range s.M {
		total, age := s.total(i), float64(s.FirstAge+i)
		caught, survival := cohort.Caught(effort*total, max(m, cohort.LeastM))
		n := alive
		alive *= survival
		if s.PlusGroup && i == len(s.M)-1 {
			n /= 1 - survival
			age += survival / (1 - survival)
		}
		if total > 0 {
			each := n * caught / total
			p.Landings += each * s.Landings.Selectivity[i] * s.Landings.Weight[i]
			p.Discards += each * at(s.Discards.Selectivity, i) * at(s.Discards.Weight, i)
			p.Bycatch += each * at(s.Bycatch.Selectivity, i) * at(s.Bycatch.Weight, i)
		}
		biomass := n * s.StockWeight[i]
		spawners := biomass * s.Maturity[i]
		if early := effort*total*at(s.FBeforeSpawning, i) + m*at(s.MBeforeSpawning, i); early > 0 {
			spawners *= math.Exp(-early)
		}
		p.BPR += biomass
		p.SPR += spawners
		p.SpawnerAge += spawners * age
	}
	p.Catch = p.Landings + p.Discards + p.Bycatch
	p.YPR = p.Landings
	if s.Yield == Catch {
		p.YPR = p.Catch
	}
	if p.SPR > 0 {
		p.SpawnerAge /= p.SPR
	}
	return p
}

// GenerationTime returns the mean age of the unfished spawning biomass, in
// years (Goodyear 1995). A plus group counts at the true ages of its fish.
func GenerationTime(s Schedule) (float64, error) {
	p, err := s.unfished()
	return p.SpawnerAge, err
}

func (s *Schedule) unfished() (Point, error) {
	p, err := s.At(0)
	if err == nil && p.SPR == 0 {
		err = check.Undefined("the schedule has no spawners")
	}
	return p, err
}
