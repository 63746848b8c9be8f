// Package dynamics turns schedules and recruitment draws into what the
// population step needs, for scans, projections and closed loops alike.
package dynamics

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/unshare"
	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/internal/numerics/random"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/srr"
)

// Model has the fields of risk.Model, which converts to it.
type Model struct {
	Biology        []perrecruit.Schedule
	Selectivity    []perrecruit.Schedule
	Recruitment    []srr.Draw
	ExtraLag       int
	Clip           fishref.Value
	BiasCorrection bool
}

// A Stock is a checked model, ready to simulate.
type Stock struct {
	Model
	Mean     perrecruit.Schedule
	MeanYear cohort.Year
	// Years has every pairing of a biology year with a selectivity year, once
	// the stock is compiled.
	Years []cohort.Year
	// Lag is the years from spawning to recruitment.
	Lag int
	// AllLanded says that catch and landings are the same.
	AllLanded bool
}

// defaultClip is in sigmas, as in EqSim.
const defaultClip = 3

// Words returns the memory that the stock holds, in words of eight bytes.
func (s *Stock) Words() float64 {
	const perAge, perYear = 7, 4
	pairings := len(s.Biology) * len(s.Selectivity)
	return float64(pairings * (perAge*len(s.Mean.M) + perYear))
}

// NewStock checks a model's shape. It takes little time or memory, so a caller
// can hold its work to the limits before it compiles the stock.
func NewStock(m Model) (*Stock, error) {
	if len(m.Selectivity) == 0 {
		m.Selectivity = m.Biology
	}
	mean, err := perrecruit.Average(m.Biology, m.Selectivity)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(
		check.Between("ExtraLag", m.ExtraLag, 0, check.MaxAges),
		check.DefaultValue("Clip", &m.Clip, defaultClip, check.NonNegative),
		check.Between("the number of ages", len(mean.M), 2, check.MaxAges),
		check.Size("the number of recruitment draws", len(m.Recruitment), 1, check.MaxReplicates),
		check.Size("biology years times selectivity years", len(m.Biology)*len(m.Selectivity), 1, math.MaxUint16),
	); err != nil {
		return nil, err
	}
	s := &Stock{Model: m, Mean: mean, Lag: mean.FirstAge + m.ExtraLag}
	s.MeanYear, err = YearOf(mean, mean)
	if err != nil {
		return nil, err
	}

	// No weight or selectivity is negative, so what is zero in the mean is zero in every year.
	isPartlyLanded := func(age cohort.Age) bool { return age.LandedWeight != age.CaughtWeight }
	s.AllLanded = !slices.ContainsFunc(s.MeanYear.Ages, isPartlyLanded)
	return s, nil
}

// Compile checks the recruitment draws and pairs the years.
func (s *Stock) Compile(ctx context.Context) error {
	for i, d := range s.Recruitment {
		if err := check.Context(ctx); err != nil {
			return err
		}
		if err := d.Validate(); err != nil {
			return fmt.Errorf("recruitment draw %d: %w", i, err)
		}
	}
	for i, biology := range s.Biology {
		for j, selectivity := range s.Selectivity {
			if err := ctx.Err(); err != nil {
				return err
			}
			year, err := YearOf(biology, selectivity)
			if err != nil {
				return fmt.Errorf("biology schedule %d with selectivity schedule %d: %w", i, j, err)
			}
			s.Years = append(s.Years, year)
		}
	}
	return nil
}

// Compiled returns the stock of a model, for a calculation that is always quick.
func Compiled(m Model) (*Stock, error) {
	s, err := NewStock(m)
	if err != nil {
		return nil, err
	}
	return s, s.Compile(context.Background())
}

// YearOf joins one schedule's biology to another's fishery. They must have the
// same ages.
func YearOf(biology, fishery perrecruit.Schedule) (cohort.Year, error) {
	s := biology
	s.FBeforeSpawning, s.Landings.Selectivity = fishery.FBeforeSpawning, fishery.Landings.Selectivity
	s.Discards.Selectivity, s.Bycatch.Selectivity = fishery.Discards.Selectivity, fishery.Bycatch.Selectivity
	selectivity, err := s.Selectivity()
	if err != nil {
		return cohort.Year{}, err
	}
	y := cohort.Year{Ages: make([]cohort.Age, len(s.M)), PlusGroup: s.PlusGroup}
	for i := range y.Ages {
		at := func(values []float64) float64 {
			if len(values) == 0 {
				return 0
			}
			return values[i]
		}
		age := cohort.Age{
			Selectivity: selectivity[i], M: max(s.M[i], cohort.LeastM), EarlySelection: selectivity[i] * at(s.FBeforeSpawning),
			SpawningWeight: s.StockWeight[i] * s.Maturity[i] * math.Exp(-s.M[i]*at(s.MBeforeSpawning)),
		}
		if total := at(s.Landings.Selectivity) + at(s.Discards.Selectivity) + at(s.Bycatch.Selectivity); total > 0 {
			age.LandedWeight = at(s.Landings.Selectivity) / total * at(s.Landings.Weight)
			age.CaughtWeight = age.LandedWeight + (at(s.Discards.Selectivity)*at(s.Discards.Weight)+at(s.Bycatch.Selectivity)*at(s.Bycatch.Weight))/total
		}
		y.Ages[i], y.EarlyFishing = age, y.EarlyFishing || (age.EarlySelection > 0 && age.SpawningWeight > 0)
	}
	return y, nil
}

// Draw returns a replicate's recruitment process.
func (s *Stock) Draw(replicate int) srr.Draw { return s.Recruitment[replicate%len(s.Recruitment)] }

// DrawYears fills dst with indices into Years. An even draw over the pairings is
// an independent draw of each kind of year.
func (s *Stock) DrawYears(dst []uint16, seed uint64, replicate int) {
	rng := random.Stream(seed, random.Schedule, replicate)
	for i := range dst {
		dst[i] = uint16(rng.IntN(len(s.Years)))
	}
}

// Deviations fills dst with a replicate's recruitment multipliers.
func (s *Stock) Deviations(dst []float64, seed uint64, replicate int) error {
	d, rng := s.Draw(replicate), random.Stream(seed, random.Recruitment, replicate)
	if d.Errors != nil {
		own, err := unshare.Copy(d.Errors)
		if err != nil {
			return err
		}
		if err := cmp.Or(own.Multipliers(dst, rng), check.Each("recruitment multiplier", dst, check.NonNegative)); err != nil {
			return fmt.Errorf("replicate %d: %w", replicate, err)
		}
		return nil
	}
	random.AR1(dst, rng, d.Sigma, d.Rho)
	limit, shift := math.Inf(1), 0.0
	if clip := s.Clip.Or(0); clip > 0 {
		limit = clip * d.Sigma
	}
	if s.BiasCorrection {
		shift = -logMean(d.Sigma, s.Clip.Or(0))
	}
	for i, x := range dst {
		if x > limit {
			x = limit
		} else if x < -limit {
			x = -limit
		}
		dst[i] = x + shift
	}
	cohort.Exp(dst)
	return nil
}

// logMean returns log E[exp(x)], where x is normal about zero and is held within
// so many sigmas. With a clip of zero x is not held, and that is sigma²/2.
func logMean(sigma, clip float64) float64 {
	if clip == 0 {
		return sigma * sigma / 2
	}
	inside := math.Exp(sigma*sigma/2) * (stats.NormalCDF(clip-sigma) - stats.NormalCDF(-clip-sigma))
	tail := stats.NormalCDF(-clip)
	if tail == 0 {
		return math.Log(inside)
	}
	return math.Log(inside + 2*tail*math.Cosh(clip*sigma))
}
