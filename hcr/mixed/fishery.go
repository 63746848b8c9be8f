package mixed

import (
	"github.com/fishref/fishref"
	"github.com/fishref/fishref/perrecruit"
)

// A Fishery is some fleets, and the stocks that they share.
type Fishery struct {
	Fleets []Fleet `json:"fleets"`
	Stocks []Stock `json:"stocks"`
}

// A Fleet is a group of vessels with one effort and one set of quotas.
type Fleet struct {
	Name string `json:"name"`
	// Effort is that of past years, in any unit that the fleet's catchabilities share.
	Effort fishref.Series `json:"effort"`
	// EffortCap is the fleet's limit under [CappedMax]. By default it is the greatest
	// effort of the last [Options.CapYears].
	EffortCap fishref.Value `json:"effort_cap"`
	Metiers   []Metier      `json:"metiers"`
}

// A Metier is one way in which a fleet fishes, such as a gear in an area.
type Metier struct {
	Name string `json:"name"`
	// EffortShare is its part of the fleet's effort in the advice year. A fleet's
	// shares sum to 1.
	EffortShare float64 `json:"effort_share"`
	Catches     []Catch `json:"catches"`
}

// A Catch is what one métier takes of one stock.
type Catch struct {
	Stock string `json:"stock"`
	// Catchability is the stock's Fbar, or its harvest rate, for a unit of the métier's effort.
	Catchability float64 `json:"catchability"`
	// LandedFraction is the part of that F which is landed. The default is 1.
	LandedFraction fishref.Value `json:"landed_fraction"`
	// Landings are summed over the reference years, and give the fleet its share of the quota.
	Landings float64 `json:"landings"`
	// Revenue is summed over the same years. Only [ValueWeighted] needs it. Real tables
	// have negative ones, which are used as given, with a note.
	Revenue float64 `json:"revenue"`
}

// A Stock is one of those that the fleets catch. With neither a Population nor a
// Biomass, its F is forecast and its catch is not.
type Stock struct {
	Name string `json:"name"`
	// TargetF is the single-stock advice, as the landings part of Fbar or of the harvest
	// rate. Under [Options.LandingObligation] it is the whole. Leave it unset for a stock
	// that has no advice.
	TargetF fishref.Value `json:"target_f"`
	// TargetBasis says which of the two the target is, if that is known. A forecast that
	// needs the other is then refused.
	TargetBasis TargetBasis `json:"target_basis,omitempty"`
	// Population is for a stock that is assessed by age.
	Population *Population `json:"population,omitempty"`
	// Biomass is for a stock whose F is a harvest rate, such as Nephrops. Its landings
	// are F x Biomass.
	Biomass fishref.Value `json:"biomass"`
}

// A TargetBasis says what part of the fishing a target covers.
type TargetBasis string

// The bases of a target.
const (
	LandingsF TargetBasis = "landings_f" // the landings part of F
	CatchF    TargetBasis = "catch_f"    // the whole F, discards included
)

// A Population is a stock by age, at the start of the advice year.
type Population struct {
	// Numbers start at the schedule's first age.
	Numbers []float64 `json:"numbers"`
	// Schedule has the advice year's M and fishery. Its stock weights and maturity give
	// the next year's SSB. Its Yield plays no part: landings and catch are both reported.
	Schedule perrecruit.Schedule `json:"schedule"`
	// NextRecruits are those of the year after. They are needed if the first age is mature.
	NextRecruits fishref.Value `json:"next_recruits"`
}
