// Package format writes numbers for people to read.
package format

import (
	"math"
	"strconv"
	"strings"
)

// trustedFigures is how many figures of a computed number are more than rounding.
const trustedFigures = 13

// Leading returns the first significant digit of x, and its power of ten.
// A number within rounding of a power of ten counts as that power.
func Leading(x float64) (digit, exponent int) {
	digits, exponent := decimal(x)
	return int(digits[0] - '0'), exponent
}

// decimal returns the trusted digits of a finite x, and the first one's power of ten.
func decimal(x float64) (digits string, exponent int) {
	text := strconv.FormatFloat(math.Abs(x), 'e', trustedFigures-1, 64)
	mantissa, power, _ := strings.Cut(text, "e")
	exponent, _ = strconv.Atoi(power)
	return strings.Replace(mantissa, ".", "", 1), exponent
}

// Fixed writes a finite x to so many decimals, or to tens, hundreds and so on if
// decimals is negative. A tie such as 0.235 goes away from zero, as on paper,
// whichever side of it the nearest float lies.
func Fixed(x float64, decimals int) string {
	digits, exponent := decimal(x)
	kept := exponent + 1 + decimals
	// With few figures to spare, a near miss would pass for a tie.
	const spareFigures = 3
	if kept >= trustedFigures || (decimals >= 0 && kept+spareFigures >= trustedFigures) {
		return strconv.FormatFloat(x, 'f', max(decimals, 0), 64)
	}

	// Count in units of the last place.
	var units int64
	if kept > 0 {
		units, _ = strconv.ParseInt(digits[:kept], 10, 64)
	}
	if kept >= 0 && digits[kept] >= '5' {
		units++
	}

	text := strconv.FormatInt(units, 10)
	switch {
	case decimals > 0:
		text = strings.Repeat("0", max(0, decimals+1-len(text))) + text
		point := len(text) - decimals
		text = text[:point] + "." + text[point:]
	case units > 0:
		text += strings.Repeat("0", -decimals)
	}
	if x < 0 && units > 0 {
		return "-" + text
	}
	return text
}

// Number writes x to four significant figures, with whole numbers in full and
// an exponent only for the very large and the very small.
func Number(x float64) string {
	const (
		figures = 4
		// Beyond these sizes, a number in full would be mostly zeros.
		smallestInFull = 1e-5
		largestInFull  = 1e15
	)
	size := math.Abs(x)
	if size == 0 {
		return "0"
	}
	if !(size >= smallestInFull && size < largestInFull) {
		return strconv.FormatFloat(x, 'g', figures, 64)
	}
	_, exponent := decimal(x)
	decimals := figures - 1 - exponent
	if decimals <= 0 {
		return Fixed(x, 0)
	}
	text := strings.TrimRight(Fixed(x, decimals), "0")
	return strings.TrimSuffix(text, ".")
}

// Percent writes a fraction as a percentage, as in "2.5%".
func Percent(fraction float64) string { return Number(100*fraction) + "%" }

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

// longestList keeps a note or an error readable.
const longestList = 12

// List joins names with commas, and counts those beyond the first few.
func List(names []string) string {
	if len(names) <= longestList {
		return strings.Join(names, ", ")
	}
	shown := strings.Join(names[:longestList], ", ")
	return shown + " and " + strconv.Itoa(len(names)-longestList) + " more"
}
