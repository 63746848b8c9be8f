package apitest

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/diagnostic"
	"github.com/fishref/fishref/stock/xsa"
)

var roughXSA = xsa.Options{MaxIterations: 50, Tolerance: 0.1}

func diagnosticFunctions(t *testing.T) []listed {
	t.Helper()
	retro, err := xsa.Retrospective(t.Context(), assessed,
		xsa.RetrospectiveOptions{XSA: roughXSA, Peels: 2, Replicates: 3})
	require.NoError(t, err)
	bias, err := diagnostic.LargeBias(assessed, retro.Peels, diagnostic.LargeBiasOptions{})
	require.NoError(t, err)

	return []listed{
		{xsa.Bootstrap},
		{diagnostic.LargeBias, assessed, retro.Peels},
		{diagnostic.SelfTest}, {diagnostic.CrossTest},
		{report.XSABootstrap},
		{report.LargeBias, bias}, {report.LargeBiasTable, bias},
		{report.CrossTests}, {report.CrossTestsTable},
	}
}

func diagnosticFixtures(t *testing.T) []any {
	t.Helper()
	bootstrapOptions := xsa.BootstrapOptions{XSA: roughXSA, Replicates: 3}
	bootstrap, err := xsa.Bootstrap(t.Context(), assessed, bootstrapOptions)
	require.NoError(t, err)
	method := diagnostic.XSA{Options: roughXSA}
	options := diagnostic.Options{Replicates: 2}
	test, err := diagnostic.SelfTest(t.Context(), assessed, method, options)
	require.NoError(t, err)

	return []any{
		bootstrapOptions, bootstrap,
		hcr.FullAssessment{Method: method},
		method, options, []diagnostic.Result{test},
		diagnostic.Fit{N: assessed.N, F: assessed.F, Surveys: []stock.Table{assessed.N}},
	}
}
