package join

import (
	"math"

	"github.com/fishref/fishref/internal/data/assessed"
)

// A part is the landings or the discards of one fleet, from one group in one season.
type part struct {
	*assessed.Removals
	group, season int
}

// A share is some parts of the catch, and the tables that they are joined into.
type share struct {
	parts []part
	into  *assessed.Removals
}

// sharesOfCatch returns the whole catch first, and then each share of it that the pool keeps.
func (p *pool) sharesOfCatch(groups []Group) []*share {
	catch := &share{into: &p.catch}
	landings := &share{into: &p.landings}
	discards := &share{into: &p.discards}
	shares := []*share{catch, landings, discards}
	landedBy := map[string]*share{}
	discardedBy := map[string]*share{}
	for i := range p.fleets {
		fleet := &p.fleets[i]
		landedBy[fleet.Name] = &share{into: &fleet.Landings}
		discardedBy[fleet.Name] = &share{into: &fleet.Discards}
		shares = append(shares, landedBy[fleet.Name], discardedBy[fleet.Name])
	}

	for g, group := range groups {
		for k, season := range group.Seasons {
			for i := range season.Fleets {
				fleet := &season.Fleets[i]
				landed := part{Removals: &fleet.Landings, group: g, season: k}
				landed.addTo(catch, landings, landedBy[fleet.Name])
				discarded := part{Removals: &fleet.Discards, group: g, season: k}
				discarded.addTo(catch, discards, discardedBy[fleet.Name])
			}
		}
	}
	return shares
}

func (p part) addTo(shares ...*share) {
	for _, s := range shares {
		if s != nil && !p.F.IsZero() {
			s.parts = append(s.parts, p)
		}
	}
}

// deadPerZ is the share of the fish that each unit of a mortality Z takes.
func deadPerZ(z float64) float64 {
	if z == 0 {
		return 1
	}
	return -math.Expm1(-z) / z
}

// exposure returns the fish that each unit of F takes, by season and group. With no M,
// F alone decides.
func (c *cell) exposure() [][]float64 {
	exposed := make([][]float64, len(c.fish))
	for k := range exposed {
		exposed[k] = c.each(k, c.total)
		for g, z := range exposed[k] {
			if math.IsNaN(c.m) {
				z = 0
			}
			exposed[k][g] = assessed.Times(c.fish[k][g], deadPerZ(z))
		}
	}
	return exposed
}

// A haul is the mean weight of some fish, each way that they can be counted.
type haul struct {
	// modelled counts the fish that the rates take, and recorded the file's own numbers
	// where it has them. present counts all the fish that have a weight, caught or not.
	modelled, recorded, present mean
}

func (c *cell) haul(parts []part, exposed [][]float64) (h haul) {
	for _, p := range parts {
		weight := p.Weight.Cell(c.age, c.year)
		modelled := assessed.Times(exposed[p.season][p.group], c.at(p.F))
		h.modelled.add(weight, modelled)
		switch {
		case !p.Numbers.IsZero():
			h.recorded.add(weight, c.at(p.Numbers))
		case c.isEmpty:
			h.recorded.add(weight, assessed.Times(c.n, modelled))
		case math.IsNaN(c.m):
			h.recorded.add(weight, assessed.Times(c.m, modelled))
		default:
			h.recorded.add(weight, modelled)
		}
		if weight > 0 {
			h.present.add(weight, c.fish[p.season][p.group])
		}
	}
	return h
}

// storeCatch shares out the joined F by the fish that each share takes.
func (c *cell) storeCatch(shares []*share) {
	exposed := c.exposure()
	caught := c.haul(shares[0].parts, exposed).modelled.weight
	for _, s := range shares {
		if len(s.parts) == 0 {
			continue
		}
		h := c.haul(s.parts, exposed)
		f := assessed.Times(h.modelled.weight, c.f/caught)
		if h.modelled.weight == caught && caught > 0 {
			f = c.f
		}
		weight := c.catchWeight(h, f)
		c.store(&s.into.F, f)
		c.store(&s.into.Weight, weight)
		c.store(&s.into.Numbers, h.numbersAt(weight))
	}
}

// catchWeight returns the weight at which the joined Baranov catch weighs as much as the
// groups' catches do. Where there is no such catch, it is a mean of their weights.
func (c *cell) catchWeight(h haul, f float64) float64 {
	joined := c.entered * f * deadPerZ(c.m+c.f)
	isRecordedOnly := h.recorded.weight > 0 && (c.isEmpty || !(joined > 0))
	switch {
	case isRecordedOnly:
		return h.recorded.value()
	case joined > 0:
		return h.modelled.value() * (h.modelled.weight / joined)
	}
	return h.present.value()
}

// numbersAt returns the numbers that, at a mean weight, weigh what the recorded catch does.
func (h haul) numbersAt(weight float64) float64 {
	own := h.recorded.value()
	if own > 0 && weight > 0 {
		return h.recorded.weight * (own / weight)
	}
	return h.recorded.weight
}
