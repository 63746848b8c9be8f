package flstock_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/stock"
)

func manyStocks(tb testing.TB) string {
	tb.Helper()
	return conformance.Path(tb, "assessments", "flstock-rdata", "wkref1-78", "ices.stks.n78.Rdata")
}

// BenchmarkOpenOneOf78 unpacks and decodes the whole file, as R's load does, and reads one stock.
func BenchmarkOpenOneOf78(b *testing.B) {
	name := manyStocks(b)
	for b.Loop() {
		_, err := stock.Open(name, stock.ReadOptions{Assessment: "cod.27.7e-k"})
		require.NoError(b, err)
	}
}

func BenchmarkOpenAll78(b *testing.B) {
	name := manyStocks(b)
	for b.Loop() {
		entries, err := stock.OpenAll(name, stock.ReadOptions{})
		require.NoError(b, err)
		require.Len(b, entries, 78)
	}
}
