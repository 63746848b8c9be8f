package mixed

import (
	"fmt"

	"github.com/fishref/fishref/internal/base/check"
)

// Forecast runs the scenarios for the advice year.
//
// A fleet's catchability for a stock is Q = Σ share x q x landed fraction, over its
// métiers. The effort that uses up its quota is h x TargetF / Q, where h is its share of
// past landings. A scenario chooses one effort E for each fleet from these, and the
// stock's F is then Σ Q x E over the fleets.
func Forecast(f Fishery, o Options) (Result, error) {
	if err := f.Validate(); err != nil {
		return Result{}, err
	}
	o, err := o.resolved(f)
	if err != nil {
		return Result{}, err
	}
	// About this many words hold a fleet's quota or effort, or a stock's outcome.
	const wordsPerEntry = 30
	entries := len(f.Fleets)*len(f.Stocks) + len(o.Scenarios)*(len(f.Fleets)+len(f.Stocks))
	if err := check.Memory("the forecast", wordsPerEntry*float64(entries)); err != nil {
		return Result{}, err
	}

	fleets, err := shareQuotas(f, o)
	if err != nil {
		return Result{}, err
	}
	stocks, err := prepareStocks(f, o)
	if err != nil {
		return Result{}, err
	}

	r := Result{Settings: o}
	for _, fleet := range fleets {
		r.Fleets = append(r.Fleets, fleet.FleetQuotas)
	}
	for _, s := range stocks {
		r.Advice = append(r.Advice, s.advice)
	}
	for _, scenario := range o.Scenarios {
		result, err := scenario.run(fleets, stocks)
		if err != nil {
			return Result{}, check.In(fmt.Sprintf("scenario %q", scenario.Name), err)
		}
		r.Scenarios = append(r.Scenarios, result)
	}
	r.Notes = review(f, r)
	return r, nil
}
