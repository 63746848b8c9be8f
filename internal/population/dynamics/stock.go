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
	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/srr"
)

// Model has the fields of risk.Model, which converts to it.
type Model struct {
	Biology         []perrecruit.Schedule
	Selectivity     []perrecruit.Schedule
	Recruitment     []srr.Draw
	MoreRecruitment func(ctx context.Context, first, count int) ([]srr.Draw, error)
	ExtraLag        int
	Clip            fishref.Value
	BiasCorrection  bool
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
	const (
		perAge  = 9 // a cohort.Age, and one to spare
		perYear = 4 // a cohort.Year's slice and its flags
	)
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
	if err := s.Compile(context.Background()); err != nil {
		return nil, err
	}
	return s, nil
}
