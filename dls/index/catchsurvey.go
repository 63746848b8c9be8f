package index

import (
	"cmp"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
)

// CatchSurveyData are a catch and two indices, all in numbers. A year runs from one
// survey to the next. The indices may have gaps, but the catch may not.
type CatchSurveyData struct {
	Catch fishref.Series `json:"catch"`
	// RecruitIndex is of the animals that enter the fishery in the coming year, and
	// PostRecruitIndex of those that are in it already. They have the same units.
	RecruitIndex     fishref.Series `json:"recruit_index"`
	PostRecruitIndex fishref.Series `json:"post_recruit_index"`
}

// CatchSurveyOptions are the settings of [FitCatchSurvey].
type CatchSurveyOptions struct {
	// M is natural mortality per year. It has no default.
	M float64 `json:"m"`
	// CatchTiming is the fraction of the year from the survey to the catch: 0.5 by default.
	CatchTiming fishref.Value `json:"catch_timing"`
	// RecruitCatchability is that of recruits over that of post-recruits: 1 by default.
	RecruitCatchability float64 `json:"recruit_catchability"`
	// RecruitWeight multiplies the recruits' residuals before they are squared: 1 by
	// default. It is the post-recruits' standard error over the recruits', in logs.
	RecruitWeight float64 `json:"recruit_weight"`
}

func (o *CatchSurveyOptions) resolve() error {
	const (
		midYear  = 0.5
		highestM = 10 // it leaves one animal in 22,000 after a year
	)
	if !(o.M > 0 && o.M <= highestM) {
		return check.Invalid("natural mortality is %g; set M above 0 and at most %d", o.M, highestM)
	}
	return cmp.Or(
		check.DefaultValue("CatchTiming", &o.CatchTiming, midYear, check.Fraction),
		check.Default("RecruitCatchability", &o.RecruitCatchability, 1, isModerateRatio),
		check.Default("RecruitWeight", &o.RecruitWeight, 1, isModerateRatio),
	)
}

// isModerateRatio refuses a ratio so far from 1 that one index would be lost in rounding.
func isModerateRatio(name string, x float64) error {
	const widest = 1000.0
	if !(x >= 1/widest && x <= widest) {
		return check.Invalid("%s is %g; it must be from %g to %g", name, x, 1/widest, widest)
	}
	return nil
}

// CatchSurvey is the result of [FitCatchSurvey].
type CatchSurvey struct {
	// Q is the post-recruit index for each unit of abundance.
	Q   float64       `json:"q"`
	QCV fishref.Value `json:"q_cv"`
	// SSQ is the weighted sum of squared log residuals.
	SSQ float64 `json:"ssq"`
	// Sigma is the standard deviation of the post-recruits' log residuals, allowing
	// for the number of parameters.
	Sigma float64           `json:"sigma"`
	Years []CatchSurveyYear `json:"years"`
	// Data are those that were fitted.
	Data     CatchSurveyData    `json:"data"`
	Settings CatchSurveyOptions `json:"settings"`
	Notes    fishref.Notes      `json:"notes"`
}

// A CatchSurveyYear is the stock at the time of a survey, in the units of the catch.
// A value that the data do not fix is undefined.
type CatchSurveyYear struct {
	Year         int           `json:"year"`
	Recruits     fishref.Value `json:"recruits"`
	PostRecruits fishref.Value `json:"post_recruits"`
	// Abundance is the sum of the two. Its CV is from the linearised model.
	Abundance   fishref.Value `json:"abundance"`
	AbundanceCV fishref.Value `json:"abundance_cv"`
	// F is total mortality until the next survey, less M. The last year has none.
	F fishref.Value `json:"f"`
}

const (
	// leastCatchSurveyYears leaves the fit at least two degrees of freedom.
	leastCatchSurveyYears = 4
	// mostCatchSurveyYears is beyond any survey, and keeps the fit within seconds.
	mostCatchSurveyYears = 200
)

// FitCatchSurvey is the catch-survey analysis of Collie and Sissenwine (1983), with
// observation error only. Recruits R and post-recruits N follow
//
//	N(t+1) = (N(t) + R(t)) exp(-M) - Catch(t) exp(-M (1 - CatchTiming))
//
// and their indices are Q x RecruitCatchability x R and Q x N, with lognormal error.
// Least squares gives Q, the first N and every R. The last year's recruits rest on
// their index alone. If the catch leaves no trace in the indices, abundance has no
// upper bound, and the error wraps [fishref.ErrUndefined].
func FitCatchSurvey(d CatchSurveyData, o CatchSurveyOptions) (CatchSurvey, error) {
	err := cmp.Or(
		check.Series("the catch", d.Catch, check.NonNegative),
		check.Series("the recruit index", d.RecruitIndex, check.NonNegative),
		check.Series("the post-recruit index", d.PostRecruitIndex, check.NonNegative),
		o.resolve(),
	)
	if err != nil {
		return CatchSurvey{}, err
	}
	r := CatchSurvey{Settings: o}
	years, err := r.chooseData(d)
	if err != nil {
		return CatchSurvey{}, err
	}
	model := newStages(r.Data, years, o)
	best, err := model.fit()
	if err != nil {
		return CatchSurvey{}, err
	}
	if err := r.describe(model, best); err != nil {
		return CatchSurvey{}, err
	}
	if math.IsInf(r.Q, 0) || r.Q == 0 {
		return CatchSurvey{}, check.Invalid("the catch and the indices differ too much in size; use other units")
	}
	return r, nil
}

// chooseData sets Data, and returns the years from the first survey that has a catch
// after it to the last that has a catch before it.
func (r *CatchSurvey) chooseData(d CatchSurveyData) (fishref.Range, error) {
	recruits := r.positivePart("recruit index", d.RecruitIndex)
	postRecruits := r.positivePart("post-recruit index", d.PostRecruitIndex)
	reach := d.Catch.Span()
	reach.Last++
	surveyed := slices.Concat(recruits.Within(reach).Years, postRecruits.Within(reach).Years)
	if min(recruits.Within(reach).Len(), postRecruits.Within(reach).Len()) < leastCatchSurveyYears {
		return fishref.Range{}, check.Invalid("each index must be above zero in at least %d years of the catch",
			leastCatchSurveyYears)
	}
	years := fishref.Range{First: slices.Min(surveyed), Last: slices.Max(surveyed)}
	if err := check.Size("the number of years", years.Len(), 1, mostCatchSurveyYears); err != nil {
		return fishref.Range{}, err
	}

	fished := fishref.Range{First: years.First, Last: years.Last - 1}
	if gaps := yearsLacking(d.Catch, fished); len(gaps) > 0 {
		return fishref.Range{}, check.Invalid("there is no catch for %s; give 0 if nothing was caught",
			format.Years(gaps))
	}
	r.Data = CatchSurveyData{
		Catch:            r.partWithin("catch", d.Catch, fished, "the surveys do not lie on both sides of it"),
		RecruitIndex:     r.partWithin("recruit index", recruits, years, "no catch links it to the rest"),
		PostRecruitIndex: r.partWithin("post-recruit index", postRecruits, years, "no catch links it to the rest"),
	}
	if slices.Max(r.Data.Catch.Values) == 0 {
		return fishref.Range{}, check.Undefined("there is no catch, and only the catch can give the indices a scale")
	}
	r.noteGaps("recruit index", d.RecruitIndex, years)
	r.noteGaps("post-recruit index", d.PostRecruitIndex, years)
	return years, nil
}

func (r *CatchSurvey) positivePart(name string, s fishref.Series) fishref.Series {
	positive, zeroYears := withoutZeros(s)
	if len(zeroYears) > 0 {
		r.Notes = r.Notes.With(fishref.NoteLeftOut, "the %s is zero in %s, which has no log and is taken as missing",
			name, format.Years(zeroYears))
	}
	return positive
}

func (r *CatchSurvey) partWithin(name string, s fishref.Series, years fishref.Range, why string) fishref.Series {
	outside := slices.DeleteFunc(slices.Clone(s.Years), years.Contains)
	if len(outside) > 0 {
		r.Notes = r.Notes.With(fishref.NoteLeftOut, "the %s of %s is not used, as %s", name, format.Years(outside), why)
	}
	return s.Within(years)
}

func (r *CatchSurvey) noteGaps(name string, s fishref.Series, years fishref.Range) {
	if gaps := yearsLacking(s, years); len(gaps) > 0 {
		r.Notes = r.Notes.With(fishref.NoteLeftOut, "there is no %s for %s", name, format.Years(gaps))
	}
}
