package toy

import (
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/reported"
)

// Detailed is [Assessed] as a program might save it: with two like sexes, two fleets,
// and a made-up figure for all that a file can say of its own results.
func Detailed() stock.Stock {
	s := Assessed()
	s.Sexes = []stock.Sex{halfOf(s, stock.Females), halfOf(s, stock.Males)}
	s.Reported = reported.Results{
		SSBBasis: reported.FemaleBiomass,
		FBasis:   reported.NumbersWeighted,
		F:        level(s, 0.4),
		Points:   ownPoints(),
		Curve: reported.Curve{
			Form:           reported.Shepherd,
			R0:             160,
			B0:             1500,
			Steepness:      fishref.Defined(0.8),
			Shape:          fishref.Defined(1.2),
			Sigma:          fishref.Defined(assessedSigma),
			BiasCorrection: fishref.Defined(1.03),
		},
		Uncertainty: uncertaintyOf(s),
	}
	return s
}

func times(t stock.Table, factor float64) stock.Table {
	return changed(t, func(_ int, x float64) float64 { return factor * x })
}

// halfOf has half of the fish. A trawl lands half of its catch and discards a quarter.
func halfOf(s stock.Stock, name stock.SexName) stock.Sex {
	part := func(share float64) stock.Removals {
		return stock.Removals{
			Numbers: times(s.Catch.Numbers, share/2),
			Weight:  times(s.Catch.Weight, 1),
			F:       times(s.F, share),
		}
	}
	return stock.Sex{
		Name:        name,
		N:           times(s.N, 0.5),
		M:           times(s.M, 1),
		Maturity:    times(s.Maturity, 1),
		StockWeight: times(s.StockWeight, 1),
		Fleets: []stock.Fleet{
			{Name: "trawl", Landings: part(0.5), Discards: part(0.25)},
			{Name: "line", Landings: part(0.25)},
		},
	}
}

func level(s stock.Stock, x float64) fishref.Series {
	return fishref.NewSeries(s.N.Years.First, slices.Repeat([]float64{x}, s.N.Years.Len()))
}

func ownPoints() reported.Points {
	return reported.Points{
		Blim:        fishref.Defined(150),
		Bpa:         fishref.Defined(210),
		MSYBtrigger: fishref.Defined(220),
		Flim:        fishref.Defined(0.9),
		Fpa:         fishref.Defined(0.6),
		Fmsy:        fishref.Defined(0.3),
		FmsyLower:   fishref.Defined(0.2),
		FmsyUpper:   fishref.Defined(0.45),
		MSY:         fishref.Defined(95),
		Bmsy:        fishref.Defined(480),
		SPRmsy:      fishref.Defined(0.35),
		B0:          fishref.Defined(1500),
		F01:         fishref.Defined(0.18),
		Fmax:        fishref.Defined(0.33),
		AtSPR: []reported.SPRPoint{
			{Fraction: 0.4, F: fishref.Defined(0.22), SSB: fishref.Defined(600), Catch: fishref.Defined(90)},
		},
		Years:            fishref.Range{First: 2006, Last: 2010},
		SelectivityYears: fishref.Range{First: 2008, Last: 2010},
		EffortYears:      fishref.Range{First: 2010, Last: 2010},
		Others:           []reported.NamedPoint{{Name: "Fp05", Value: 0.55}},
	}
}

// uncertaintyOf gives states i and j, counted from 0, a covariance of (i+1)(j+1)/10,000,
// halved for each step between them. The draws are the last year's values, and twice them.
func uncertaintyOf(s stock.Stock) reported.Uncertainty {
	u := reported.Uncertainty{
		SSB:      level(s, 0.1),
		Recruits: level(s, 0.3),
		F:        level(s, 0.15),
		Year:     s.N.Years.Last,
		Ages:     s.N.Ages,
	}
	states := 2 * u.Ages.Len()
	for i := range states {
		row := make([]float64, states)
		for j := range row {
			row[j] = float64((i+1)*(j+1)) / 1e4 * math.Pow(0.5, math.Abs(float64(i-j)))
		}
		u.Covariance = append(u.Covariance, row)
	}
	last := len(s.N.Values) - 1
	for _, factor := range []float64{1, 2} {
		draw := reported.Draw{N: times(s.N, factor).Values[last], F: times(s.F, factor).Values[last]}
		u.Draws = append(u.Draws, draw)
	}
	u.Draws[1].Survivors = slices.Clone(u.Draws[1].N) // as if that draw were in balance
	return u
}
