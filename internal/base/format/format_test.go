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
	cases := []struct {
		name     string
		x        float64
		decimals int
		want     string
	}{
		{name: "a tie that is stored low", x: 0.145, decimals: 2, want: "0.15"},
		{name: "a tie that is stored high", x: 0.135, decimals: 2, want: "0.14"},
		{name: "a negative tie", x: -2.5, decimals: 0, want: "-3"},
		{name: "a carry", x: 9.996, decimals: 2, want: "10.00"},
		{name: "to thousands", x: 123500, decimals: -3, want: "124000"},
		{name: "less than half of the last place", x: 0.004, decimals: 2, want: "0.00"},
		{name: "half of the last place", x: 0.005, decimals: 2, want: "0.01"},
		{name: "no minus before a zero", x: -0.001, decimals: 1, want: "0.0"},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			require.Equal(t, c.want, format.Fixed(c.x, c.decimals))
		})
	}
}

func TestNumber(t *testing.T) {
	cases := []struct {
		name string
		x    float64
		want string
	}{
		{name: "four figures", x: math.Pi, want: "3.142"},
		{name: "leading zeros are no figures", x: -0.00123456, want: "-0.001235"},
		{name: "hundreds keep a decimal", x: 123.456, want: "123.5"},
		{name: "thousands keep none", x: 1234.56, want: "1235"},
		{name: "a whole number in full", x: 159349, want: "159349"},
		{name: "no trailing zeros", x: 0.25, want: "0.25"},
		{name: "very small", x: 1.23456e-6, want: "1.235e-06"},
		{name: "very large", x: 1.23456e15, want: "1.235e+15"},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			require.Equal(t, c.want, format.Number(c.x))
		})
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
		values := []float64{power, math.Nextafter(power, 0)}
		for _, nearOne := range []float64{0.99994, 0.99995, 0.99996, 1.00005} {
			values = append(values, nearOne*power)
		}
		for range 200 {
			values = append(values, power*(1+9*rng.Float64()))
			values = append(values, -power*float64(1+rng.IntN(9)))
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
