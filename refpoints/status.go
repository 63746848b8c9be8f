package refpoints

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fishref/fishref/internal/base/check"
)

// A State is a stock's SSB and F, as one estimate or one draw.
type State struct {
	SSB float64 `json:"ssb"`
	F   float64 `json:"f"`
}

func (s State) validate() error {
	return cmp.Or(check.NonNegative("SSB", s.SSB), check.NonNegative("F", s.F))
}

// A Zone is a verdict in a framework's own words.
type Zone string

// The zones. An SSB equal to a point is not below it, and an F equal to one is not above it.
const (
	Unknown Zone = "unknown" // the points that decide it are undefined

	FullCapacity    Zone = "full reproductive capacity"
	IncreasedRisk   Zone = "increased risk"
	ReducedCapacity Zone = "reduced reproductive capacity"
	Sustainable     Zone = "harvested sustainably"
	Unsustainable   Zone = "harvested unsustainably"
	WithinLimits    Zone = "within safe biological limits"
	OutsideLimits   Zone = "outside safe biological limits"

	AboveTrigger Zone = "at or above MSY Btrigger"
	BelowTrigger Zone = "below MSY Btrigger"
	BelowFmsy    Zone = "at or below Fmsy"
	AboveFmsy    Zone = "above Fmsy"

	Target     Zone = "target"
	Cautionary Zone = "cautionary"
	Collapse   Zone = "collapse"

	Overfished    Zone = "overfished"
	NotOverfished Zone = "not overfished"
	Overfishing   Zone = "overfishing"
	NoOverfishing Zone = "no overfishing"

	Healthy  Zone = "healthy"
	Cautious Zone = "cautious"
	Critical Zone = "critical"
)

// A Status is a verdict on SSB and one on F, and a joint one where the framework
// has it.
type Status struct {
	Stock   Zone `json:"stock"`
	Fishing Zone `json:"fishing"`
	Overall Zone `json:"overall,omitempty"`
}

// A Framework judges a state against reference points. Any point may be
// undefined.
type Framework interface {
	Status(State) (Status, error)
}

// A Chance is the share of draws that have a status.
type Chance struct {
	Status
	Probability float64 `json:"probability"`
}

// StatusChances judges draws of the state, and returns each status that occurs,
// the likeliest first. Give one framework for all draws, or one for each, so
// that the reference points can be uncertain too.
func StatusChances(draws []State, frameworks ...Framework) ([]Chance, error) {
	countsMatch := len(frameworks) == 1 || len(frameworks) == len(draws)
	if len(draws) == 0 || !countsMatch || slices.Contains(frameworks, nil) {
		return nil, check.Invalid("there are %d draws and %d frameworks; "+
			"give one framework, or one for each draw, and none nil", len(draws), len(frameworks))
	}

	// Count the draws with each status, and then turn the counts into shares.
	var chances []Chance
	for i, state := range draws {
		framework := frameworks[i%len(frameworks)]
		status, err := framework.Status(state)
		if err != nil {
			return nil, fmt.Errorf("draw %d: %w", i, err)
		}
		at := slices.IndexFunc(chances, func(c Chance) bool { return c.Status == status })
		if at < 0 {
			at = len(chances)
			chances = append(chances, Chance{Status: status})
		}
		chances[at].Probability++
	}
	for i := range chances {
		chances[i].Probability /= float64(len(draws))
	}
	slices.SortStableFunc(chances, func(a, b Chance) int { return cmp.Compare(b.Probability, a.Probability) })
	return chances, nil
}
