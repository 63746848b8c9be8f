package main

import (
	"github.com/fishref/fishref"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/hcr/mixed"
)

// jsonOf gives the result by the names of scenarios, fleets and stocks.
func jsonOf(name string, r mixed.Result) cli.Object {
	fKey := "landings_f"
	if r.Settings.LandingObligation {
		fKey = "catch_f"
	}

	scenarios := cli.Object{}
	for _, s := range r.Scenarios {
		effort := cli.Object{}
		for _, f := range s.Fleets {
			effort[f.Fleet] = f.Effort
		}
		scenario := outcomesByStock(s.Stocks, fKey)
		scenario["effort"] = effort
		scenarios[s.Name] = scenario
	}

	chokes := cli.Object{}
	for _, f := range r.Fleets {
		chokes[f.Fleet] = f.Choke
	}
	return cli.Object{
		"name":      name,
		"scenarios": scenarios,
		"advice":    outcomesByStock(r.Advice, fKey),
		"choke":     chokes,
		"details":   r,
	}
}

func outcomesByStock(outcomes []mixed.Outcome, fKey string) cli.Object {
	byStock := func(value func(mixed.Outcome) fishref.Value) cli.Object {
		values := cli.Object{}
		for _, o := range outcomes {
			values[o.Stock] = value(o)
		}
		return values
	}
	return cli.Object{
		fKey:        byStock(func(o mixed.Outcome) fishref.Value { return o.F }),
		"landings":  byStock(func(o mixed.Outcome) fishref.Value { return o.Landings }),
		"catch":     byStock(func(o mixed.Outcome) fishref.Value { return o.Catch }),
		"next_ssb":  byStock(func(o mixed.Outcome) fishref.Value { return o.NextSSB }),
		"overshoot": byStock(func(o mixed.Outcome) fishref.Value { return o.Overshoot }),
	}
}
