package stock_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/stock"
)

func tables(s *stock.Stock) []*stock.Table {
	return []*stock.Table{
		&s.N, &s.F, &s.M, &s.Maturity, &s.StockWeight, &s.FBeforeSpawning, &s.MBeforeSpawning,
		&s.Catch.Weight,
		&s.Landings.Numbers, &s.Landings.Weight,
		&s.Discards.Numbers, &s.Discards.Weight,
		&s.Catch.Numbers,
	}
}

// randomStock has values over many magnitudes, with gaps in all but the first year.
func randomStock(t testing.TB, rng *rand.Rand, ages, years int) stock.Stock {
	t.Helper()
	age := rng.IntN(4)
	year := 1900 + rng.IntN(100)
	s := stock.Stock{PlusGroup: true, Fbar: span(age+1, age+ages-1)}
	for _, table := range tables(&s) {
		var err error
		*table, err = stock.NewTable(span(age, age+ages-1), span(year, year+years-1), 0)
		require.NoError(t, err)
		for y, row := range table.Values {
			for a := range row {
				row[a] = rng.Float64() * math.Pow(10, -float64(rng.IntN(7)))
				if table == &s.N {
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
	for i := range 30 {
		s := randomStock(t, rng, 2+rng.IntN(8), 2+rng.IntN(12))
		want := jsonOf(t, tables(&s))

		t.Run(fmt.Sprint("FLR ", i), func(t *testing.T) {
			back := readText(t, "s.csv", flrText(t, s), stock.ReadOptions{})
			require.JSONEq(t, want, jsonOf(t, tables(&back)))
		})
		t.Run(fmt.Sprint("TAF ", i), func(t *testing.T) {
			dir := t.TempDir()
			require.NoError(t, stock.WriteTAF(dir, s))
			back, err := stock.Open(dir, stock.ReadOptions{})
			require.NoError(t, err)
			require.Equal(t, s.Fbar, back.Fbar)
			require.JSONEq(t, want, jsonOf(t, tables(&back)))
		})
		t.Run(fmt.Sprint("JSON ", i), func(t *testing.T) {
			var back stock.Stock
			require.NoError(t, json.Unmarshal([]byte(jsonOf(t, s)), &back))
			require.JSONEq(t, want, jsonOf(t, tables(&back)))
		})
	}
}

func TestWriteTAFReplacesNothing(t *testing.T) {
	dir := t.TempDir()
	own := filepath.Join(dir, "output", "summary.csv")
	require.NoError(t, os.Mkdir(filepath.Dir(own), 0o750))
	require.NoError(t, os.WriteFile(own, []byte("mine"), 0o600))

	require.ErrorContains(t, stock.WriteTAF(dir, mini(t)), "summary.csv")
	require.Equal(t, "mine", string(contentOf(t, own)))
	files, err := filepath.Glob(filepath.Join(dir, "*", "*"))
	require.NoError(t, err)
	require.Equal(t, []string{own}, files)
}

// BenchmarkRead reads FLR files as large as the largest real one, and ten times that.
func BenchmarkRead(b *testing.B) {
	for name, years := range map[string]int{"real": 70, "tenfold": 700} {
		var file bytes.Buffer
		s := randomStock(b, rand.New(rand.NewPCG(1, 2)), 15, years)
		require.NoError(b, stock.WriteFLR(&file, s))
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			b.SetBytes(int64(file.Len()))
			for b.Loop() {
				_, err := stock.Read(bytes.NewReader(file.Bytes()), "s.csv", stock.ReadOptions{})
				require.NoError(b, err)
			}
		})
	}
}
