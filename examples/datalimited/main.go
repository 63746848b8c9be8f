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

	app.Run(func(context.Context) error {
		app.NoSimulation()
		if err := o.review(app); err != nil {
			return err
		}
		s, data, err := cli.Take(app, simulated.Flatfish, o.dataOf)
		if err != nil {
			return err
		}
		o.reviewLengths(app, s)

		rule := o.newRule(data.Lref)
		advice, err := rule.Apply(data.History)
		if err != nil {
			return err
		}
		app.Note(advice.Notes)

		r, err := resultsOf(rule, advice, data)
		if err != nil {
			return err
		}
		return r.show(app)
	})
}
