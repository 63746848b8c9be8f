package apitest

import (
	"os"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/hcr/mixed"
	"github.com/fishref/fishref/report"
)

const mixedFolder = root + "/examples/mixed/simulated"

func mixedFunctions() []listed {
	return []listed{
		{mixed.Open, mixedFolder}, {mixed.ReadFS, os.DirFS(mixedFolder), "."},
		{mixed.Forecast}, {mixed.DefaultScenarios},
		{report.Mixed}, {report.MixedTables},
	}
}

func mixedFixtures(t *testing.T) []any {
	t.Helper()
	fishery, _, err := mixed.Open(mixedFolder, mixed.ReadOptions{})
	require.NoError(t, err)
	options := mixed.Options{Scenarios: []mixed.Scenario{
		{Kind: mixed.CappedMax},
		{Kind: mixed.OneStock, Stock: "cod"},
		{Kind: mixed.EffortManagement, Changes: []mixed.EffortChange{{Metier: "beam", Factor: 0.5}}},
	}}
	result, err := mixed.Forecast(fishery, options)
	require.NoError(t, err)
	return []any{fishery, options, result}
}
