package stock_test

import (
	"bytes"
	"encoding/json"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/internal/testsupport/must"
	"github.com/fishref/fishref/stock"
)

func tables(s *stock.Stock) []*stock.Table {
	return []*stock.Table{
		&s.N, &s.F, &s.M, &s.Maturity, &s.StockWeight, &s.FBeforeSpawning, &s.MBeforeSpawning,
		&s.Catch.Weight, &s.Landings.Numbers, &s.Landings.Weight, &s.Discards.Numbers, &s.Discards.Weight, &s.Catch.Numbers,
	}
}

// randomStock has values over many magnitudes, with gaps in all but the first year.
func randomStock(rng *rand.Rand, ages, years int) stock.Stock {
	age, year := rng.IntN(4), 1900+rng.IntN(100)
	s := stock.Stock{PlusGroup: true, Fbar: span(age+1, age+ages-1)}
	for _, t := range tables(&s) {
		*t = must.Get(stock.NewTable(span(age, age+ages-1), span(year, year+years-1), 0))
		for y, row := range t.Values {
			for a := range row {
				if row[a] = rng.Float64() * math.Pow(10, -float64(rng.IntN(7))); t == &s.N {
					row[a] *= 1e12
				}
				if y > 0 && rng.IntN(20) == 0 {
					row[a] = math.NaN()
				}
			}
		}
	}
	return s
}

func TestWriteThenRead(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 30 {
		s := randomStock(rng, 2+rng.IntN(8), 2+rng.IntN(12))
		var long bytes.Buffer
		dir := t.TempDir()
		require.NoError(t, stock.WriteFLR(&long, s))
		require.NoError(t, stock.WriteTAF(dir, s))
		var viaJSON stock.Stock
		require.NoError(t, json.Unmarshal(must.Get(json.Marshal(s)), &viaJSON))
		taf := must.Get(stock.Open(dir, stock.ReadOptions{}))
		require.Equal(t, s.Fbar, taf.Fbar)
		for _, back := range []stock.Stock{must.Get(stock.Read(&long, "s.csv", stock.ReadOptions{})), taf, viaJSON} {
			require.JSONEq(t, string(must.Get(json.Marshal(tables(&s)))), string(must.Get(json.Marshal(tables(&back)))))
		}
	}
}

func TestWriteTAFReplacesNothing(t *testing.T) {
	dir := t.TempDir()
	own := filepath.Join(dir, "output", "summary.csv")
	require.NoError(t, os.Mkdir(filepath.Dir(own), 0o750))
	require.NoError(t, os.WriteFile(own, []byte("mine"), 0o600))
	require.ErrorContains(t, stock.WriteTAF(dir, mini(t)), "summary.csv")
	require.Equal(t, "mine", string(must.Get(os.ReadFile(own))))
	require.Equal(t, []string{own}, must.Get(filepath.Glob(filepath.Join(dir, "*", "*"))))
}

// BenchmarkRead reads FLR files as large as the largest real one, and ten times that.
func BenchmarkRead(b *testing.B) {
	for name, years := range map[string]int{"real": 70, "tenfold": 700} {
		var file bytes.Buffer
		require.NoError(b, stock.WriteFLR(&file, randomStock(rand.New(rand.NewPCG(1, 2)), 15, years)))
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			b.SetBytes(int64(file.Len()))
			for b.Loop() {
				must.Get(stock.Read(bytes.NewReader(file.Bytes()), "s.csv", stock.ReadOptions{}))
			}
		})
	}
}
