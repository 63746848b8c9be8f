package refpoints

import (
	"cmp"
	"math"

	"github.com/fishref/fishref/internal/base/check"
)

// z95 is the normal quantile as ICES rounds it.
const z95 = 1.645

// Bpa returns Blim x exp(1.645 sigma), where sigma is the standard deviation of
// log SSB in the assessment's last year; 0.2 is customary.
func Bpa(blim, sigma float64) (float64, error) { return buffered("Blim", blim, sigma, z95) }

// BlimFromBpa inverts [Bpa], for stocks whose Bpa is set first.
func BlimFromBpa(bpa, sigma float64) (float64, error) { return buffered("Bpa", bpa, sigma, -z95) }

// Fpa returns Flim x exp(-1.645 sigma), where sigma is the standard deviation of
// log F in the assessment's last year. ICES used this until 2021.
func Fpa(flim, sigma float64) (float64, error) { return buffered("Flim", flim, sigma, -z95) }

func buffered(name string, point, sigma, z float64) (float64, error) {
	if err := cmp.Or(check.Positive(name, point), check.LogSD("sigma", sigma)); err != nil {
		return 0, err
	}
	return point * math.Exp(z*sigma), nil
}
