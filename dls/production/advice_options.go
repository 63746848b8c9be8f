package production

import (
	"cmp"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
)

// AdviceOptions are the settings of [Posterior.Advise]. The defaults are those of ICES.
type AdviceOptions struct {
	// Year is the one to advise on: by default the second after the last catch. The
	// years between are intermediate, so the first after the last catch leaves none.
	Year int `json:"year"`
	// IntermediateCatch is taken in each intermediate year. By default F stays as it
	// was in the last year, unless the fit itself had a NextCatch, which is then used.
	IntermediateCatch fishref.Value `json:"intermediate_catch"`
	// Quantile is that of the predicted catch which is advised: 0.35 by default.
	Quantile float64 `json:"quantile"`
	// Below BtriggerOverBmsy, 0.5 by default, F falls in proportion to biomass. Below
	// BlimOverBmsy, 0.3 by default, it is zero. Zero turns either off.
	BtriggerOverBmsy fishref.Value `json:"btrigger_over_bmsy"`
	BlimOverBmsy     fishref.Value `json:"blim_over_bmsy"`
	// FOverFmsy adds a scenario for each of these multiples of Fmsy.
	FOverFmsy []float64 `json:"f_over_fmsy"`
	// Predator is its biomass after the last catch: by default the last.
	Predator fishref.Value `json:"predator"`
}

// The defaults that [AdviceOptions] documents. That of Blim is also NAFO's.
const (
	defaultYearsAhead       = 2
	defaultQuantile         = 0.35
	defaultBtriggerOverBmsy = 0.5
)

// The limits, which are far above real use.
const (
	mostYearsAhead = 20
	mostScenarios  = 1000
)

// resolve checks the options, fills in the defaults, and copies the user's slice.
func (o *AdviceOptions) resolve(m *model) error {
	lastYear := m.years.Last
	o.Year = cmp.Or(o.Year, lastYear+defaultYearsAhead)
	o.FOverFmsy = slices.Clone(o.FOverFmsy)
	if err := cmp.Or(
		check.Between("Year", o.Year, lastYear+1, lastYear+mostYearsAhead),
		check.Optional("IntermediateCatch", o.IntermediateCatch, check.NonNegative),
		check.Default("Quantile", &o.Quantile, defaultQuantile, check.Probability),
		check.DefaultValue("BtriggerOverBmsy", &o.BtriggerOverBmsy, defaultBtriggerOverBmsy, check.NonNegative),
		check.DefaultValue("BlimOverBmsy", &o.BlimOverBmsy, blimOverBmsy, check.NonNegative),
		check.Size("the number of FOverFmsy", len(o.FOverFmsy), 0, mostScenarios),
		check.Each("FOverFmsy", o.FOverFmsy, check.NonNegative),
		m.resolvePredator(&o.Predator),
	); err != nil {
		return err
	}

	trigger := o.BtriggerOverBmsy.Or(0)
	limit := o.BlimOverBmsy.Or(0)
	if trigger > 0 && limit > trigger {
		return check.Invalid("BlimOverBmsy is %g, which is above BtriggerOverBmsy, %g", limit, trigger)
	}
	if o.IntermediateCatch.IsDefined() && o.Year == lastYear+1 {
		return check.Invalid("IntermediateCatch is set, but no year lies between the last catch and %d", o.Year)
	}
	return nil
}

// hockeyStick returns the rule's F/Fmsy.
func (o *AdviceOptions) hockeyStick(bOverBmsy float64) float64 {
	trigger := o.BtriggerOverBmsy.Or(0)
	switch {
	case bOverBmsy < o.BlimOverBmsy.Or(0):
		return 0
	case bOverBmsy < trigger:
		return bOverBmsy / trigger
	default:
		return 1
	}
}
