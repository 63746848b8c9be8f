package examples_test

import (
	"strings"
	"testing"
)

func (dir programs) figures(t *testing.T) {
	t.Parallel()
	cases := map[string][]string{
		"changepoint":                       {"change-point-bootstrap", "change-point-likelihood"},
		"equilibrium":                       {"yield-history", "simulated-recruitment"},
		"equilibrium -hockey 5,150,0.3,0.1": {"yield-history", "simulated-recruitment"},
		"production -bayes":                 {"production-phase"},
		"rules":                             {"control-rule"},
	}
	for command, names := range cases {
		t.Run(command, func(t *testing.T) {
			folder := t.TempDir()
			words := strings.Fields(command)
			dir.json(t, words[0], append(words[1:], "-replicates", "16", "-out", folder)...)
			for _, name := range names {
				requireFiles(t, folder, name+".svg")
			}
		})
	}
}
