package examples_test

import (
	"encoding/json"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/stock/reported"
)

// The file's two draws have the last year's F and twice that, so the mean F is half as much again.
func (dir programs) aFilesDrawsAreUsed(t *testing.T) {
	t.Parallel()
	s := toy.Varied()
	last := s.N.Years.Len() - 1
	draw := reported.Draw{N: s.N.Values[last], F: s.F.Values[last]}
	doubled := reported.Draw{N: draw.N, F: slices.Clone(draw.F)}
	floats.Scale(2, doubled.F)
	s.Reported.Uncertainty = reported.Uncertainty{
		Year:  s.N.Years.Last,
		Ages:  s.N.Ages,
		Draws: []reported.Draw{draw, doubled},
	}
	survivors, _, err := s.Survivors()
	require.NoError(t, err)
	encoded, err := json.Marshal(s)
	require.NoError(t, err)
	file := writeFile(t, "stock.json", string(encoded))

	for program, key := range map[string]string{"forecast": "projection", "rebuilding": "plan"} {
		t.Run(program, func(t *testing.T) {
			out, notes, err := dir.run(t, program, file, "-replicates", "8", "-json")
			require.NoError(t, err, notes)
			require.Contains(t, notes, "the file's 2 draws")

			var parts map[string]json.RawMessage
			require.NoError(t, json.Unmarshal([]byte(out), &parts))
			var simulated struct{ Years []risk.Year }
			require.NoError(t, json.Unmarshal(parts[key], &simulated))
			require.InEpsilon(t, 1.5*survivors.F, simulated.Years[0].F.Mean, 1e-9)
		})
	}
}
