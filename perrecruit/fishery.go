package perrecruit

import "github.com/fishref/fishref"

// A Fishery is a stock of one or two sexes, and the fleets that take it. Every vector
// starts at FirstAge and is as long as the first sex's M. A recruit is of either sex.
//
// The fleets that are not fixed are the directed ones. They rise and fall together,
// and F and yield are theirs alone.
type Fishery struct {
	FirstAge int `json:"first_age"`
	// PlusGroup says that the last age holds all older fish too.
	PlusGroup bool   `json:"plus_group"`
	FBasis    FBasis `json:"f_basis"`
	// Fbar is the ages over which F is averaged. An apical F needs none.
	Fbar     fishref.Range  `json:"fbar"`
	Spawning Spawning       `json:"spawning"`
	Yield    Yield          `json:"yield"`
	Sexes    []Sex          `json:"sexes"`
	Fleets   []FishingFleet `json:"fleets"`
}

// An FBasis is how the directed fleets' F at age becomes one figure. It counts the
// fish that die: those landed, and the discards that do not survive.
type FBasis string

// The measures of F. The empty FBasis means MeanF.
const (
	// MeanF is the plain mean over the Fbar ages. With two sexes, F at an age is the
	// rate that leaves the survivors of both.
	MeanF FBasis = "mean"
	// NumbersWeightedF and BiomassWeightedF are means over the Fbar ages and the sexes,
	// weighted by the equilibrium stock at the start of the year.
	NumbersWeightedF FBasis = "numbers_weighted"
	BiomassWeightedF FBasis = "biomass_weighted"
	// PooledF is Z less M of all fish of the Fbar ages together. It is how Stock
	// Synthesis weights by numbers.
	PooledF FBasis = "pooled"
	// ApicalF is the highest F on any age of either sex.
	ApicalF FBasis = "apical"
	// SumOfApicalF adds up each fleet's own apical F.
	SumOfApicalF FBasis = "sum_of_apical"
)

// Spawning says what SPR and SSB measure.
type Spawning string

// The kinds of spawning output. The empty Spawning means MatureBiomass.
const (
	MatureBiomass Spawning = "mature_biomass" // of both sexes
	FemaleBiomass Spawning = "female_biomass"
	// Eggs makes SPR the eggs per recruit (ASMFC 2008).
	Eggs Spawning = "eggs"
)

// A SexName says which fish a [Sex] holds.
type SexName string

// The sexes. The empty SexName means BothSexes.
const (
	BothSexes SexName = "both"
	Females   SexName = "female"
	Males     SexName = "male"
)

// A Sex is the biology of one sex, with vectors that mean what a [Schedule]'s do.
type Sex struct {
	Name SexName `json:"name"`
	// Share is this sex's fraction of the recruits. If none has one, they are equal.
	Share float64   `json:"share"`
	M     []float64 `json:"m"`
	// Maturity may be nil for a sex that spawning output does not count.
	Maturity []float64 `json:"maturity"`
	// StockWeight may be nil where spawning output is Eggs, and BPR is then zero.
	StockWeight []float64 `json:"stock_weight"`
	// Fecundity is the eggs of one mature fish in a year. It is an error unless spawning
	// output is Eggs.
	Fecundity       []float64 `json:"fecundity"`
	FBeforeSpawning []float64 `json:"f_before_spawning"`
	MBeforeSpawning []float64 `json:"m_before_spawning"`
}

// A FishingFleet is one fleet of a [Fishery].
type FishingFleet struct {
	Name string `json:"name"`
	// FixedF, if given, holds the fleet at FixedF x Selectivity whatever the others do.
	// All that it kills is then by-catch.
	FixedF fishref.Value `json:"fixed_f"`
	// BySex follows the order of the sexes. One alone serves for both.
	BySex []Capture `json:"by_sex"`
}

// A Capture is what one fleet does to one sex, by age.
type Capture struct {
	// Selectivity is the rate at which fish are caught, whether or not they are kept.
	// The directed fleets share one scale, so it holds their shares of the effort too.
	Selectivity []float64 `json:"selectivity"`
	// Retention is the fraction of those fish that is landed. Nil is all.
	Retention []float64 `json:"retention"`
	// DiscardMortality is the fraction of the rest that dies. Nil is all.
	DiscardMortality []float64 `json:"discard_mortality"`
	// A weight may be nil if there are no such fish.
	LandedWeight  []float64 `json:"landed_weight"`
	DiscardWeight []float64 `json:"discard_weight"`
}

// on returns what the fleet does to the sex with an index.
func (f *FishingFleet) on(sex int) *Capture { return &f.BySex[min(sex, len(f.BySex)-1)] }

// landed and discarded are the selectivities, at the i-th age, of the fish that die each way.
func (c *Capture) landed(i int) float64 { return c.Selectivity[i] * orOne(c.Retention, i) }

func (c *Capture) discarded(i int) float64 {
	return c.Selectivity[i] * (1 - orOne(c.Retention, i)) * orOne(c.DiscardMortality, i)
}

func (c *Capture) dead(i int) float64 { return c.landed(i) + c.discarded(i) }

// orOne reads a vector of fractions that may have been left out.
func orOne(values []float64, i int) float64 {
	if len(values) == 0 {
		return 1
	}
	return values[i]
}

// spawns reports whether spawning output counts a sex.
func (f *Fishery) spawns(sex *Sex) bool {
	return sex.Name != Males || (f.Spawning != FemaleBiomass && f.Spawning != Eggs)
}

// output returns the spawning output of one mature fish of a sex.
func (f *Fishery) output(sex *Sex) []float64 {
	if f.Spawning == Eggs {
		return sex.Fecundity
	}
	return sex.StockWeight
}

func (f *Fishery) isApical() bool { return f.FBasis == ApicalF || f.FBasis == SumOfApicalF }
