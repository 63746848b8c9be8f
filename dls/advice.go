package dls

import (
	"cmp"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
)

// History is what a data-limited rule has to go on.
type History struct {
	Catch      fishref.Series `json:"catch"`
	Index      fishref.Series `json:"index"`
	MeanLength fishref.Series `json:"mean_length"`
	// LastAdvice is by default the mean catch of the last three years.
	LastAdvice fishref.Value `json:"last_advice"`
	// ReferenceYears are those from which a rule takes a trigger or a harvest rate
	// that it was not given: by default all. [InLoop] holds them at the years known
	// when the rule began.
	ReferenceYears fishref.Range `json:"reference_years,omitzero"`
}

// inReferenceYears returns the part of a series that sets reference values.
func (h *History) inReferenceYears(s fishref.Series) fishref.Series {
	if h.ReferenceYears.IsZero() {
		return s
	}
	return s.Within(h.ReferenceYears)
}

func (h *History) validate() error {
	if h.Index.Len() == 0 {
		return check.Invalid("the history has no index")
	}
	return h.validateSeries()
}

// validateSeries checks what the history has, and requires nothing.
func (h *History) validateSeries() error {
	return cmp.Or(
		check.Series("the catch", h.Catch, check.NonNegative),
		check.Series("the index", h.Index, check.NonNegative),
		check.Series("mean length", h.MeanLength, check.Positive),
		check.Optional("LastAdvice", h.LastAdvice, check.NonNegative),
	)
}

// A Component is one factor of the advice, under the name that the rule's
// formula gives it.
type Component struct {
	Name    string  `json:"name"`
	Value   float64 `json:"value"`
	Meaning string  `json:"meaning"`
}

// Advice is a catch and how it came about.
type Advice struct {
	Rule string `json:"rule"`
	// Catch is the advice. Uncapped is the product of the components, before any
	// change limit or buffer.
	Catch      float64       `json:"advice"`
	Uncapped   float64       `json:"uncapped"`
	Components []Component   `json:"components"`
	Notes      fishref.Notes `json:"notes"`
}

// Landings returns the advised catch less a discard rate.
func (a Advice) Landings(discardRate float64) (float64, error) {
	if err := cmp.Or(
		check.Fraction("the discard rate", discardRate),
		check.NonNegative("the advice", a.Catch),
	); err != nil {
		return 0, err
	}
	return a.Catch * (1 - discardRate), nil
}

// A Rule turns a history into catch advice.
type Rule interface {
	Apply(History) (Advice, error)
}

// A Freezer is a rule with reference values that are taken from the data once,
// and then kept.
type Freezer interface {
	Rule
	// Freeze returns the rule with those values set from the history.
	Freeze(History) (Rule, error)
}

// ifApplicable returns a frozen rule, unless it can give no advice on the history.
func ifApplicable(r Rule, h History) (Rule, error) {
	if _, err := r.Apply(h); err != nil {
		return nil, err
	}
	return r, nil
}
