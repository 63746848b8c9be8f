package production

import (
	"cmp"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// StateSpaceOptions are the settings of [StateSpace].
type StateSpaceOptions struct {
	Priors Priors `json:"-"`
	// GivenPriors names, in a result's settings, the Priors that were not nil. JSON
	// cannot hold a prior, so to use those settings again, give each of them again.
	GivenPriors []string `json:"given_priors,omitempty"`
	// Predator, if given, is the predator's biomass in every year of the catch. It
	// eats Predator x MaxPredation x P² / (P² + HalfSaturation²), P being B/K.
	Predator fishref.Series `json:"predator"`
	// Consumption is what it was seen to eat in any years, with a log error whose
	// standard deviation is ConsumptionSD: 0.3 by default.
	Consumption   fishref.Series `json:"consumption"`
	ConsumptionSD float64        `json:"consumption_sd"`
	// NextCatch is that of the year after the last catch, which is needed only if an
	// index falls within that year: by default the same as the last.
	NextCatch fishref.Value `json:"next_catch,omitzero"`
	// Replicates is the draws kept over all Chains: by default 4000 and 4. Each
	// chain first drops BurnIn steps, 8000 by default, and then keeps one in Thin,
	// 40 by default.
	Replicates int    `json:"replicates"`
	Chains     int    `json:"chains"`
	BurnIn     int    `json:"burn_in"`
	Thin       int    `json:"thin"`
	Seed       uint64 `json:"seed"`
	// Workers is by default one for each processor. Any of them may call Progress, one at a time.
	Workers  int                   `json:"-"`
	Progress func(done, total int) `json:"-"`
}

// The defaults that [StateSpaceOptions] documents.
const (
	defaultConsumptionSD = 0.3
	defaultDraws         = 4000
	defaultChains        = 4
	defaultBurnIn        = 8000
	defaultThin          = 40
)

// The limits, which are far above real use.
const (
	mostChains = 1000
	mostBurnIn = 1_000_000
	mostThin   = 100_000
)

// leastDrawsPerChain is what the diagnostics of convergence need.
const leastDrawsPerChain = 4

// resolve checks the options, fills in the defaults, and copies the user's series.
func (o *StateSpaceOptions) resolve(years, indices int) error {
	o.Predator = o.Predator.Clone()
	o.Consumption = o.Consumption.Clone()
	given := stats.Map(o.Priors.named(), func(n namedPrior) string { return n.name })
	for _, name := range o.GivenPriors {
		if !slices.Contains(given, name) {
			return check.Invalid(
				"these settings are of a fit that had a prior for %s; give it again, or clear GivenPriors", name)
		}
	}
	o.GivenPriors = given

	if err := cmp.Or(
		check.Series("Predator", o.Predator, check.NonNegative),
		check.Series("Consumption", o.Consumption, check.Positive),
		check.Default("ConsumptionSD", &o.ConsumptionSD, defaultConsumptionSD, check.Positive),
		check.Optional("NextCatch", o.NextCatch, check.NonNegative),
		check.Count("Replicates", &o.Replicates, defaultDraws, check.MaxReplicates),
		check.Count("Chains", &o.Chains, defaultChains, mostChains),
		check.Count("BurnIn", &o.BurnIn, defaultBurnIn, mostBurnIn),
		check.Count("Thin", &o.Thin, defaultThin, mostThin),
	); err != nil {
		return err
	}
	if err := check.Between("Replicates", o.Replicates, leastDrawsPerChain*o.Chains, check.MaxReplicates); err != nil {
		return err
	}
	return check.Memory("the posterior", o.words(years, indices))
}

// words estimates the memory of the draws, and of the chains that burn in at once.
func (o *StateSpaceOptions) words(years, indices int) float64 {
	const (
		// K, r, the process precision, depletion and the two of predation.
		sharedParameters = 6
		// A draw is allowed an eighth more than its numbers, and some words besides.
		slack    = 1.125
		overhead = 26
	)
	parameters := float64(parametersPerIndex*indices + sharedParameters)
	draws := float64(o.Replicates) * (slack*(float64(years)+parameters) + overhead)
	busyChains := parallel.Pool{Workers: o.Workers}.Busy(o.Chains)
	burnIn := float64(busyChains) * float64(o.BurnIn) * parameters
	return draws + burnIn
}

// unused notes what was given and that this model has no place for.
func (o *StateSpaceOptions) unused(catchYears fishref.Range) (notes fishref.Notes) {
	if o.Predator.Len() == 0 && (o.Priors.MaxPredation != nil || o.Priors.HalfSaturation != nil) {
		notes = notes.With(fishref.NoteLeftOut, "the priors of predation are not used, as there is no Predator")
	}
	if o.Consumption.Len() == 0 && o.ConsumptionSD != defaultConsumptionSD {
		notes = notes.With(fishref.NoteLeftOut, "ConsumptionSD is not used, as there is no Consumption")
	}
	outlastsCatch := func(s fishref.Series) bool { return s.Within(catchYears).Len() < s.Len() }
	if outlastsCatch(o.Predator) || outlastsCatch(o.Consumption) {
		notes = notes.With(fishref.NoteLeftOut,
			"the predator's data are used only in the years of the catch, %v", catchYears)
	}
	return notes
}
