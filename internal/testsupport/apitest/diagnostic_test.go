package apitest

import (
	"testing"

	"github.com/fishref/fishref/stock/xsa"
)

func diagnosticFunctions() []listed {
	return []listed{
		{xsa.Bootstrap},
	}
}

func diagnosticFixtures(t *testing.T) []any {
	t.Helper()
	quickXSA := xsa.Options{MaxIterations: 50, Tolerance: 0.1}
	return []any{
		xsa.BootstrapOptions{XSA: quickXSA, Replicates: 3},
	}
}
