package length

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/edge"
)

// A Mode says which peak of a length frequency defines Lc, the first class with at
// least half of the peak's numbers.
type Mode string

// The two definitions in use.
const (
	// FirstMode is that of ICES's tool for the indicators: going up from the second
	// class, the first whose successor is smaller. A few small fish can make one.
	FirstMode Mode = "first_mode"
	// HighestMode is that of ICES's rfb rule, and of [Lc].
	HighestMode Mode = "highest_mode"
)

// IndicatorOptions are the settings of [Indicators]. Linf is required.
type IndicatorOptions struct {
	Linf float64 `json:"linf"`
	// Lmat is the length at which half are mature. Without it, two ratios are undefined.
	Lmat float64 `json:"lmat"`
	// MOverK is M/K, by default 1.5.
	MOverK float64 `json:"m_over_k"`
	// LcFrom is by default [FirstMode].
	LcFrom Mode `json:"lc_from"`
}

// A Ratio is an indicator over its reference, and one light of the traffic light.
type Ratio struct {
	Value     fishref.Value `json:"value"`
	Threshold float64       `json:"threshold"`
	// Good says that Value is defined, and above Threshold.
	Good bool `json:"good"`
}

// An IndicatorYear has one year's indicators. Lengths are those of class midpoints.
type IndicatorYear struct {
	Year int `json:"year"`
	// Lc is the length at first capture, by the definition that was chosen from the next two.
	Lc            float64 `json:"lc"`
	LcFirstMode   float64 `json:"lc_first_mode"`
	LcHighestMode float64 `json:"lc_highest_mode"`
	// L25 and L95 are the first classes at which the cumulative share reaches 25% and 95%.
	L25 float64 `json:"l25"`
	L95 float64 `json:"l95"`
	// Lmax5 is the mean length of the largest 5% of the fish.
	Lmax5 float64 `json:"lmax5"`
	// Lmean is the mean length from Lc upward, Lc included.
	Lmean float64 `json:"lmean"`
	// Lref is the mean length expected at F = M, (Linf + 2 (M/K) Lc) / (1 + 2 M/K),
	// which ICES also writes LF=M.
	Lref float64 `json:"lref"`

	// The conservation of immature fish.
	LcOverLmat  Ratio `json:"lc_over_lmat"`
	L25OverLmat Ratio `json:"l25_over_lmat"`
	// The conservation of large fish. Pmega is the share at 1.1 Lopt or more.
	Lmax5OverLinf Ratio `json:"lmax5_over_linf"`
	Pmega         Ratio `json:"pmega"`
	// Optimal yield, and MSY.
	LmeanOverLopt Ratio `json:"lmean_over_lopt"`
	LmeanOverLref Ratio `json:"lmean_over_lref"`
}

// An IndicatorResult is what [Indicators] returns.
type IndicatorResult struct {
	Years []IndicatorYear `json:"years"`
	// Lopt is the length at which an unfished cohort's biomass peaks, 3 Linf / (3 + M/K).
	Lopt     float64          `json:"lopt"`
	Settings IndicatorOptions `json:"settings"`
	Notes    fishref.Notes    `json:"notes"`
}

// ICES's thresholds.
const (
	maturityThreshold = 1
	lmax5Threshold    = 0.8
	pmegaThreshold    = 0.3
	loptThreshold     = 0.9
	lrefThreshold     = 1
)

// Indicators returns ICES's length-based indicators for each year, each with its
// threshold. The defaults give the numbers of ICES's own tool. Where classes differ
// in width, modes are those of the numbers per unit of length.
func Indicators(d Data, o IndicatorOptions) (IndicatorResult, error) {
	assumed, err := o.resolve()
	if err != nil {
		return IndicatorResult{}, err
	}
	doubts, err := CheckLinf(d, o.Linf)
	if err != nil {
		return IndicatorResult{}, err
	}
	r := IndicatorResult{Lopt: 3 * o.Linf / (3 + o.MOverK), Settings: o, Notes: assumed.Merge(doubts)}
	for _, s := range d.Samples {
		y := r.yearOf(d, s)
		if !edge.Below(y.Lc, o.Linf) {
			return IndicatorResult{}, check.Invalid("in %d Lc, %s, is not below Linf, %g; %s",
				s.Year, format.Number(y.Lc), o.Linf, checkUnits)
		}
		r.Years = append(r.Years, y)
	}
	r.noteOtherLc(d)
	r.Notes = d.noteSmallSamples(r.Notes)
	return r, nil
}

func (o *IndicatorOptions) resolve() (fishref.Notes, error) {
	if err := cmp.Or(
		check.Positive("Linf", o.Linf),
		check.Choice("LcFrom", &o.LcFrom, FirstMode, HighestMode),
	); err != nil {
		return nil, err
	}
	if o.Lmat != 0 {
		if err := checkLmat(o.Lmat, o.Linf); err != nil {
			return nil, err
		}
	}
	return resolveMOverK(&o.MOverK)
}

func (r IndicatorResult) yearOf(d Data, s Sample) IndicatorYear {
	const (
		largestShare = 0.05
		megaSpawner  = 1.1 // times Lopt
	)
	o := r.Settings
	midpoints := d.midpoints()
	shares := s.shares()
	densities := d.densities(shares)
	byFirst := halfwayUp(densities, firstMode(densities))
	byHighest := halfwayUp(densities, slices.Max(densities))
	lc := byFirst
	if o.LcFrom == HighestMode {
		lc = byHighest
	}
	y := IndicatorYear{
		Year:          s.Year,
		Lc:            midpoints[lc],
		LcFirstMode:   midpoints[byFirst],
		LcHighestMode: midpoints[byHighest],
		L25:           midpoints[reaching(shares, 0.25)],
		L95:           midpoints[reaching(shares, 0.95)],
		Lmax5:         meanOfLargest(midpoints, shares, largestShare),
		Lmean:         stat.Mean(midpoints[lc:], shares[lc:]),
		Lref:          (o.Linf + 2*o.MOverK*midpoints[lc]) / (1 + 2*o.MOverK),
	}
	pmega := d.shareWhere(s, func(c Class) bool { return !edge.Below(c.Midpoint, megaSpawner*r.Lopt) })

	y.LcOverLmat = overLmat(y.Lc, o.Lmat)
	y.L25OverLmat = overLmat(y.L25, o.Lmat)
	y.Lmax5OverLinf = newRatio(y.Lmax5/o.Linf, lmax5Threshold)
	y.Pmega = newRatio(pmega, pmegaThreshold)
	y.LmeanOverLopt = newRatio(y.Lmean/r.Lopt, loptThreshold)
	y.LmeanOverLref = newRatio(y.Lmean/y.Lref, lrefThreshold)
	return y
}

func newRatio(value, threshold float64) Ratio {
	return Ratio{Value: fishref.Defined(value), Threshold: threshold, Good: edge.Above(value, threshold)}
}

func overLmat(length, lmat float64) Ratio {
	if lmat == 0 {
		return Ratio{Value: fishref.Undefined("Lmat was not given"), Threshold: maturityThreshold}
	}
	return newRatio(length/lmat, maturityThreshold)
}

// firstMode returns the height of the first peak after the first class. Where the
// numbers never fall, that is the last class.
func firstMode(densities []float64) float64 {
	for i := 1; i+1 < len(densities); i++ {
		if edge.Below(densities[i+1], densities[i]) {
			return densities[i]
		}
	}
	return densities[len(densities)-1]
}

// halfwayUp returns the first class with some fish and at least half of a height.
func halfwayUp(densities []float64, height float64) int {
	return slices.IndexFunc(densities, func(x float64) bool { return x > 0 && !edge.Below(x, height/2) })
}

// reaching returns the first class at which the cumulative share reaches a level.
func reaching(shares []float64, level float64) int {
	var cumulative float64
	for i, share := range shares {
		cumulative += share
		if !edge.Below(cumulative, level) {
			return i
		}
	}
	return len(shares) - 1
}

// meanOfLargest takes as much of the class on the boundary as makes up the share.
func meanOfLargest(midpoints, shares []float64, wanted float64) float64 {
	var sum float64
	left := wanted
	for i, share := range slices.Backward(shares) {
		taken := min(share, left)
		sum += taken * midpoints[i]
		left -= taken
	}
	return sum / wanted
}

// noteOtherLc notes where the two definitions of Lc differ, and where that changes a light.
func (r *IndicatorResult) noteOtherLc(d Data) {
	other := *r
	other.Settings.LcFrom = HighestMode
	if r.Settings.LcFrom == HighestMode {
		other.Settings.LcFrom = FirstMode
	}
	var differing, relit []int
	var latest IndicatorYear
	for i, y := range r.Years {
		if y.LcFirstMode == y.LcHighestMode {
			continue
		}
		differing = append(differing, y.Year)
		latest = y
		if y.lightsOfLc() != other.yearOf(d, d.Samples[i]).lightsOfLc() {
			relit = append(relit, y.Year)
		}
	}
	r.Notes = noteYears(r.Notes, fishref.NoteInconsistent, differing,
		"the two definitions of Lc differ: in %d the first mode gives %s and the highest mode %s; "+
			"a first mode can be noise, which wider bins remove",
		latest.Year, format.Number(latest.LcFirstMode), format.Number(latest.LcHighestMode))
	r.Notes = noteYears(r.Notes, fishref.NoteInconsistent, relit,
		"the other definition of Lc changes the traffic light")
}

// lightsOfLc returns the lights that depend on Lc.
func (y IndicatorYear) lightsOfLc() [3]bool {
	return [3]bool{y.LcOverLmat.Good, y.LmeanOverLopt.Good, y.LmeanOverLref.Good}
}

// noteSmallSamples notes the years with too few fish to show the upper tail.
func (d Data) noteSmallSamples(notes fishref.Notes) fishref.Notes {
	const fewest = 100 // so that the largest 5% are five fish
	small := d.yearsWhere(func(s Sample) bool {
		size, isKnown := s.size()
		return isKnown && size < fewest
	})
	return noteYears(notes, fishref.NoteUninformative, small, "fewer than %d fish were measured", fewest)
}
