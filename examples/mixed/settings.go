package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/hcr/mixed"
)

// A setting is one part of a flag such as cod=0.2,sole=0.25.
type setting struct {
	name  string
	value float64
}

func settingsVar(app *cli.App, target *[]setting, name, usage string) {
	app.Func(name, usage, func(text string) error {
		*target = nil
		for part := range strings.SplitSeq(text, ",") {
			key, number, _ := strings.Cut(part, "=")
			key = strings.TrimSpace(key)
			value, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
			if err != nil || key == "" {
				return fmt.Errorf("%q is not a name, an equals sign and a number", part)
			}
			if slices.ContainsFunc(*target, func(s setting) bool { return s.name == key }) {
				return fmt.Errorf("%q is given twice", key)
			}
			*target = append(*target, setting{name: key, value: value})
		}
		return nil
	})
}

// covers reports whether a name is the setting's, in which a last * stands for any ending.
func (s setting) covers(name string) bool {
	if start, isOpen := strings.CutSuffix(s.name, "*"); isOpen {
		return strings.HasPrefix(name, start)
	}
	return name == s.name
}

func setTargets(f mixed.Fishery, targets []setting) error {
	for _, target := range targets {
		i := slices.IndexFunc(f.Stocks, func(s mixed.Stock) bool { return s.Name == target.name })
		if i < 0 {
			return fmt.Errorf("-target-f names %q, which no fleet catches", target.name)
		}
		f.Stocks[i].TargetF = fishref.Defined(target.value)
		f.Stocks[i].TargetBasis = "" // the label was that of the file's target
	}
	return nil
}

// effortManagement changes each métier that a setting names, or whose fleet it names.
func effortManagement(f mixed.Fishery, settings []setting) (mixed.Scenario, error) {
	scenario := mixed.Scenario{Kind: mixed.EffortManagement}
	for _, s := range settings {
		before := len(scenario.Changes)
		for _, fleet := range f.Fleets {
			for _, metier := range fleet.Metiers {
				if s.covers(fleet.Name) || s.covers(metier.Name) {
					change := mixed.EffortChange{Fleet: fleet.Name, Metier: metier.Name, Factor: s.value}
					scenario.Changes = append(scenario.Changes, change)
				}
			}
		}
		if len(scenario.Changes) == before {
			return mixed.Scenario{}, fmt.Errorf("-manage-effort names %q, which is no fleet and no métier", s.name)
		}
	}
	return scenario, nil
}
