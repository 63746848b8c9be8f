package format_test

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/internal/base/format"
)

func TestFixed(t *testing.T) {
	for _, c := range []struct {
		name     string
		x        float64
		decimals int
		want     string
	}{
		{"a tie that is stored low", 0.145, 2, "0.15"},
		{"a tie that is stored high", 0.135, 2, "0.14"},
		{"a negative tie", -2.5, 0, "-3"},
		{"a carry", 9.996, 2, "10.00"},
		{"to thousands", 123500, -3, "124000"},
		{"less than half of the last place", 0.004, 2, "0.00"},
		{"half of the last place", 0.005, 2, "0.01"},
		{"no minus before a zero", -0.001, 1, "0.0"},
	} {
		t.Run(c.name, func(t *testing.T) { require.Equal(t, c.want, format.Fixed(c.x, c.decimals)) })
	}
}

func TestYearsCloseUpRuns(t *testing.T) {
	require.Equal(t, "1990, 1995-1997, 2000-2001", format.Years([]int{1990, 1995, 1996, 1997, 2000, 2001}))
}

// TestNumbersParseBack tries numbers of every size, and those beside a power of ten.
func TestNumbersParseBack(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for exponent := -20; exponent <= 20; exponent++ {
		power := math.Pow10(exponent)
		values := []float64{power, math.Nextafter(power, 0), 0.99994 * power, 0.99995 * power, 0.99996 * power, 1.00005 * power}
		for range 200 {
			values = append(values, power*(1+9*rng.Float64()), -power*float64(1+rng.IntN(9)))
		}
		for _, x := range values {
			text := format.Number(x)
			back, err := strconv.ParseFloat(text, 64)
			require.NoError(t, err)
			require.InDelta(t, x, back, 0.5001*lastDigit(text), "%v is printed as %s", x, text)
			require.InEpsilon(t, x, back, 5.000001e-4, "%v has under four figures in %s", x, text)
		}
	}
}

// lastDigit returns the size of a unit in the last place of a printed number.
func lastDigit(text string) float64 {
	mantissa, power, _ := strings.Cut(text, "e")
	exponent, _ := strconv.Atoi(power)
	_, decimals, _ := strings.Cut(mantissa, ".")
	return math.Pow10(exponent - len(decimals))
}
