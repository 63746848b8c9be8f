// Datalimited gives catch advice from a catch and an index, lengths, or both.
package main

import (
	"context"

	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/examples/internal/simulated"
)

func main() {
	const about = "Catch advice by a data-limited rule; by default on a simulated stock. " +
		"Catch, index and lengths may be in separate files."
	app := cli.New("datalimited", about, 3)
	var o settings
	o.addFlags(app)

	app.Run(func(ctx context.Context) error {
		if err := o.review(app); err != nil {
			return err
		}
		s, data, err := cli.Take(app, simulated.Flatfish, o.dataOf)
		if err != nil {
			return err
		}
		o.reviewLengths(app, s)

		// The rule's advice.
		rule := o.newRule(data.Lengths.Lref)
		advice, err := rule.Apply(data.History)
		if err != nil {
			return err
		}
		app.Note(advice.Notes)
		r, err := resultsOf(rule, advice, data)
		if err != nil {
			return err
		}

		// What else was asked for, to set beside it.
		if o.indicators {
			if err := r.addIndicators(app, data.Lengths.Classes, o); err != nil {
				return err
			}
		}
		if o.production {
			if err := r.addProduction(ctx, app, o.indexTiming); err != nil {
				return err
			}
		}
		return r.show(app)
	})
}
