package risk

import (
	"context"
	"fmt"
	"slices"

	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/population/dynamics"
)

// A projector runs the replicates of a projection. It belongs to one goroutine.
type projector struct {
	stock   *dynamics.Stock
	start   dynamics.Start
	targets []Target
	options *ProjectOptions

	// The replicate in hand.
	drawnYear  []uint16
	luck       dynamics.Luck
	maker      *yearMaker
	population *dynamics.Population
}

// projected is the record of one replicate, by year.
type projected struct {
	trajectory Trajectory
	unmet      []bool
	fleets     [][]dynamics.Outcome
}

// A fishedYear is the outcome of a year, for the whole fishery and for any fleets.
type fishedYear struct {
	whole  dynamics.Outcome
	fleets []dynamics.Outcome
	met    bool
}

// run projects one replicate.
func (p *projector) run(ctx context.Context, replicate int) (projected, error) {
	start := p.stock.Deal(p.start, replicate)
	if err := p.draw(start, replicate); err != nil {
		return projected{}, err
	}
	next, err := p.year(0)
	if err != nil {
		return projected{}, fmt.Errorf("replicate %d, year %d: %w", replicate, start.Year, err)
	}

	trajectory := dynamics.NewTrajectory(len(p.targets))
	record := projected{unmet: make([]bool, len(p.targets))}
	yearsByFleet := 0
	for t, target := range p.targets {
		if err := ctx.Err(); err != nil {
			return projected{}, err
		}
		now := next
		next, err = p.year(t + 1)
		if err != nil {
			return projected{}, fmt.Errorf("replicate %d, year %d: %w", replicate, start.Year+t+1, err)
		}

		var fished fishedYear
		if target.Quantity == ByFleet {
			fished = p.fishByFleet(t, now, yearsByFleet)
			yearsByFleet++
		} else {
			fished = p.fishAsOne(t, now, next, start.F)
		}
		trajectory.Set(t, fished.whole)
		record.unmet[t] = !fished.met
		if now.fishery != nil {
			record.fleets = append(record.fleets, fished.fleets)
		}
	}
	if p.population.Err != nil {
		return projected{}, fmt.Errorf("replicate %d: %w", replicate, p.population.Err)
	}
	record.trajectory = Trajectory(trajectory)
	return record, nil
}

// draw takes a replicate in hand.
func (p *projector) draw(start dynamics.Start, replicate int) (err error) {
	seed := p.options.Seed
	p.stock.DrawYears(p.drawnYear, seed, replicate)
	p.maker = newYearMaker(p.stock, p.options, start.SelectivityOf(replicate), replicate)
	p.luck, err = p.stock.DrawLuck(start, len(p.drawnYear), seed, replicate)
	if err != nil {
		return err
	}
	p.population, err = p.stock.Populate(start, p.luck.In(0), seed, replicate)
	return err
}

// year must be called once for each t, in order.
func (p *projector) year(t int) (projectedYear, error) {
	if p.maker == nil {
		return projectedYear{whole: &p.stock.Years[p.drawnYear[t]]}, nil
	}
	return p.maker.next(p.drawnYear[t])
}

func (p *projector) conditions(t int, year projectedYear) dynamics.Conditions {
	c := p.luck.In(t)
	c.Year = year.whole
	return c
}

// fishAsOne ends year t under its target for the whole fishery.
func (p *projector) fishAsOne(t int, year, next projectedYear, statusQuo float64) fishedYear {
	// The step takes Fbar, which is the user's F over this.
	perFbar := 1.0
	if p.options.Apical {
		perFbar = slices.Max(selectivityOf(year.whole))
	}
	target := p.targets[t].internal()
	if target.Quantity == dynamics.F {
		target.Value /= perFbar
	}

	now := p.conditions(t, year)
	f, met := p.population.Solve(target.Given(statusQuo), now, p.conditions(t+1, next), p.options.MaxF/perFbar)
	fished := fishedYear{met: met}
	if year.fishery != nil {
		fs := stats.Map(year.fleetF, func(share float64) float64 { return share * f })
		fished.fleets = p.population.TryFleets(year.fishery, now, fs)
	}
	fished.whole = p.population.Step(now, f)
	fished.whole.F *= perFbar
	return fished
}

// fishByFleet ends year t under the i-th target of each fleet.
func (p *projector) fishByFleet(t int, year projectedYear, i int) fishedYear {
	targets := stats.Map(p.options.Fleets, func(f Fleet) dynamics.Target { return f.Targets[i].internal() })
	now := p.conditions(t, year)
	fs, met := p.population.SolveFleets(year.fishery, targets, now, p.options.MaxF)
	fished := fishedYear{met: met, fleets: p.population.TryFleets(year.fishery, now, fs)}

	now.Year = new(year.fishery.At(fs))
	fished.whole = p.population.Step(now, 1)
	fAtAge := selectivityOf(now.Year)
	fished.whole.F = p.stock.Fbar(fAtAge)
	if p.options.Apical {
		fished.whole.F = slices.Max(fAtAge)
	}
	return fished
}
