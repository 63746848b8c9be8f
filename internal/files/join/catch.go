package join

import (
	"math"

	"github.com/fishref/fishref/internal/data/assessed"
)

// A selection returns the parts of a fleet's catch that count.
type selection func(*assessed.Fleet) (landings, discards bool)

func caught(*assessed.Fleet) (landings, discards bool)       { return true, true }
func allLanded(*assessed.Fleet) (landings, discards bool)    { return true, false }
func allDiscarded(*assessed.Fleet) (landings, discards bool) { return false, true }

func landed(fleet string) selection {
	return func(f *assessed.Fleet) (landings, discards bool) { return f.Name == fleet, false }
}

func discarded(fleet string) selection {
	return func(f *assessed.Fleet) (landings, discards bool) { return false, f.Name == fleet }
}

// A haul is what some parts of the catch take of one age in one year.
type haul struct {
	// modelled is the number that the rates take, and modelledWeight its weight.
	modelled, modelledWeight float64
	// recorded is the file's own number where it has one, and recordedWeight its weight.
	recorded, recordedWeight float64
	// weights adds up the mean weights of the parts that have one, which weighed counts.
	weights, weighed float64
	parts            int
}

// deadPerZ is the share of the fish that each unit of a mortality Z takes.
func deadPerZ(z float64) float64 {
	if z == 0 {
		return 1
	}
	return -math.Expm1(-z) / z
}

func (p *pool) taken(counts selection, age, year int) (h haul) {
	for i := range p.groups {
		g := &p.groups[i]
		for k := range g.Seasons {
			s := &g.Seasons[k]
			exposed := assessed.Times(p.fish(g, k, age, year), deadPerZ(s.z(age, year)))
			for j := range s.Fleets {
				fleet := &s.Fleets[j]
				landings, discards := counts(fleet)
				if landings {
					h.add(&fleet.Landings, exposed, age, year)
				}
				if discards {
					h.add(&fleet.Discards, exposed, age, year)
				}
			}
		}
	}
	return h
}

func (h *haul) add(part *assessed.Removals, exposed float64, age, year int) {
	if part.F.IsZero() {
		return
	}
	h.parts++
	weight := part.Weight.Cell(age, year)
	if weight > 0 {
		h.weights += weight
		h.weighed++
	}
	modelled := assessed.Times(exposed, part.F.Cell(age, year))
	h.modelled += modelled
	h.modelledWeight += assessed.Times(modelled, weight)

	recorded := modelled
	if !part.Numbers.IsZero() {
		recorded = part.Numbers.Cell(age, year)
	}
	h.recorded += recorded
	h.recordedWeight += assessed.Times(recorded, weight)
}

// removals returns nothing for parts of the catch that no group has.
func (p *pool) removals(counts selection) assessed.Removals {
	if p.taken(counts, p.n.Ages.First, p.n.Years.First).parts == 0 {
		return assessed.Removals{}
	}
	blank := func(int, int) float64 { return 0 }
	r := assessed.Removals{Numbers: p.table(blank), Weight: p.table(blank), F: p.table(blank)}
	for y := range r.F.Values {
		for a := range r.F.Values[y] {
			age := p.n.Ages.First + a
			year := p.n.Years.First + y
			r.F.Values[y][a], r.Weight.Values[y][a], r.Numbers.Values[y][a] = p.removed(counts, age, year)
		}
	}
	return r
}

// removed shares out the pool's F by the fish that each part takes. The weight is that
// at which the pool's Baranov catch weighs as much as the groups' catches do.
func (p *pool) removed(counts selection, age, year int) (f, weight, numbers float64) {
	h := p.taken(counts, age, year)
	if h.modelled != 0 {
		f = p.f.Cell(age, year) * h.modelled / p.catch.Cell(age, year)
	}
	z := p.f.Cell(age, year) + p.m.Cell(age, year)
	pooled := p.n.Cell(age, year) * f * deadPerZ(z)
	switch {
	case pooled > 0 && h.modelledWeight > 0:
		weight = h.modelledWeight / pooled
	case h.recorded > 0 && h.recordedWeight > 0:
		weight = h.recordedWeight / h.recorded
	default:
		weight = h.weights / h.weighed // missing, if no part has one
	}

	switch {
	case p.isEmpty.Cell(age, year) == 1:
		numbers = p.n.Cell(age, year) // zero, or missing
	case h.recordedWeight > 0:
		numbers = h.recordedWeight / weight
	default:
		numbers = h.recorded
	}
	return f, weight, numbers
}
