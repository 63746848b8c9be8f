// Package format writes numbers for people to read.
package format

import (
	"math"
	"strconv"
	"strings"
)

// Number writes x to four significant figures, with whole numbers in full and
// an exponent only for the very large and the very small.
func Number(x float64) string {
	size := math.Abs(x)
	switch {
	case size == 0:
		return "0"
	case !(size >= 1e-5 && size < 1e15):
		return strconv.FormatFloat(x, 'g', 4, 64)
	case size >= 1000:
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	text := strconv.FormatFloat(x, 'f', 3-int(math.Floor(math.Log10(size))), 64)
	return strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
}

// Years writes ascending years with runs closed up, as in "1990, 1995-1998".
func Years(years []int) string {
	var parts []string
	for i := 0; i < len(years); i++ {
		part := strconv.Itoa(years[i])
		from := i
		for i+1 < len(years) && years[i+1] == years[i]+1 {
			i++
		}
		if i > from {
			part += "-" + strconv.Itoa(years[i])
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, ", ")
}
