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

// at is At for a schedule and an F that are known to be valid.
func (s *Schedule) at(f float64) Point { return s.scaled(f, f/s.meanSelectivity()) }

// scaled returns the point at which F at age is effort x selectivity, and labels it f.
func (s *Schedule) scaled(f, effort float64) Point {
	p := Point{F: f}
	survivors := 1.0
	for i, m := range s.M {
		selectivity := s.totalSelectivity(i)
		fAtAge := effort * selectivity
		caught, survival := cohort.Caught(fAtAge, max(m, cohort.LeastM))

		// Numbers at the start of the year. A plus group sums a geometric series,
		// and has the mean age of that series.
		n := survivors
		age := float64(s.FirstAge + i)
		if s.PlusGroup && i == len(s.M)-1 {
			n /= 1 - survival
			age += survival / (1 - survival)
		}
		survivors *= survival

		// The fleets share the catch in proportion to their selectivities.
		if selectivity > 0 {
			perSelectivity := n * caught / selectivity
			p.Landings += perSelectivity * s.Landings.Selectivity[i] * s.Landings.Weight[i]
			p.Discards += perSelectivity * orZero(s.Discards.Selectivity, i) * orZero(s.Discards.Weight, i)
			p.Bycatch += perSelectivity * orZero(s.Bycatch.Selectivity, i) * orZero(s.Bycatch.Weight, i)
		}

		// Spawners are the mature fish that live until spawning time.
		biomass := n * s.StockWeight[i]
		spawners := biomass * s.Maturity[i]
		zBeforeSpawning := fAtAge*orZero(s.FBeforeSpawning, i) + m*orZero(s.MBeforeSpawning, i)
		if zBeforeSpawning > 0 {
			spawners *= math.Exp(-zBeforeSpawning)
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
	if err != nil {
		return 0, err
	}
	return p.SpawnerAge, nil
}

// unfished returns the point at F = 0, which must have spawners.
func (s *Schedule) unfished() (Point, error) {
	p, err := s.At(0)
	if err != nil {
		return Point{}, err
	}
	if p.SPR == 0 {
		return Point{}, check.Undefined("the schedule has no spawners")
	}
	return p, nil
}
