package report_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/dls/index"
	"github.com/fishref/fishref/dls/length"
	"github.com/fishref/fishref/dls/production"
	"github.com/fishref/fishref/internal/testsupport/expect"
	"github.com/fishref/fishref/report"
)

// limitedParts returns every part that a data-limited page can show.
func limitedParts(t *testing.T) report.DataLimited {
	t.Helper()
	history := dls.History{
		Catch:      fishref.NewSeries(2001, []float64{90, 110, 100, 100, 100}),
		Index:      fishref.NewSeries(2001, []float64{5, 3, 4, 2, 1}),
		LastAdvice: fishref.Defined(200),
	}
	advice, err := dls.IndexRule{}.Apply(history)
	require.NoError(t, err)
	arima, err := index.FitARIMA(t.Context(), history.Index, index.ARIMAOptions{Replicates: 10})
	require.NoError(t, err)

	// Pmega, 0.4, and Lmean/Lopt, 34/33.3, are green. Lmax5/Linf and Lmean/LF=M are not.
	lengths, err := length.Indicators(length.Data{
		Classes: []length.Class{{Lower: 25, Midpoint: 30, Upper: 35}, {Lower: 35, Midpoint: 40, Upper: 45}},
		Samples: []length.Sample{{Year: 2005, Numbers: []float64{600, 400}}},
	}, length.IndicatorOptions{Linf: 50})
	require.NoError(t, err)

	spread := fishref.Distribution{P05: 0.4, P25: 0.6, Median: 0.7, P75: 0.8, P95: 1.1}
	scenario := production.Scenario{Name: "Advice", Catch: 50, FOverFmsy: spread, NextBOverBmsy: spread}
	return report.DataLimited{
		History:     history,
		Advice:      &advice,
		DiscardRate: 0.25,
		ARIMA:       &arima,
		Lengths:     &lengths,
		Production:  &production.Advice{Year: 2007, Catch: 50, BOverBmsy: spread, Scenarios: []production.Scenario{scenario}},
	}
}

func limitedPage(t *testing.T, r report.DataLimited) string {
	t.Helper()
	var out strings.Builder
	o := report.DataLimitedPageOptions{Labels: report.Labels{Stock: scriptName}, Command: "run <it>"}
	require.NoError(t, report.WriteDataLimitedPage(&out, r, o))
	return out.String()
}

var (
	pageHeading = regexp.MustCompile(`<h2>(.*?)</h2>`)
	htmlTags    = regexp.MustCompile(`(<[^>]*>)+`)
)

func TestTheDataLimitedPageShowsWhatItIsGiven(t *testing.T) {
	all := limitedParts(t)
	tests := []struct {
		name    string
		given   report.DataLimited
		heading string
	}{
		{name: "advice", given: report.DataLimited{Advice: all.Advice}, heading: "Catch advice by the index rule"},
		{name: "history", given: report.DataLimited{History: all.History}, heading: "The data"},
		{name: "ARIMA", given: report.DataLimited{ARIMA: all.ARIMA}, heading: "The index against its reference point"},
		{name: "lengths", given: report.DataLimited{Lengths: all.Lengths}, heading: "Lengths"},
		{name: "production", given: report.DataLimited{Production: all.Production}, heading: "The production model"},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			var headings []string
			for _, match := range pageHeading.FindAllStringSubmatch(limitedPage(t, test.given), -1) {
				headings = append(headings, match[1])
			}
			require.Equal(t, []string{test.heading, "Repeating this run"}, headings)
		})
	}
}

func TestTheWholeDataLimitedPage(t *testing.T) {
	r := limitedParts(t)
	r.Notes = r.Advice.Notes.With(fishref.NoteAssumed, "a note <b>of the caller</b>")
	page := limitedPage(t, r)

	t.Run("the summary", func(t *testing.T) {
		cells := htmlTags.ReplaceAllString(page, "|")
		for _, row := range []string{
			"|Advised catch|160|the index rule; 80% of the last advice|",
			"|Landings|120|",
			"|Advised catch in 2007|50|the production model; 25% of the last advice|",
			"|Index in 2005|1|",
			"|Green lights in 2005|2|of 4 length-based indicators|",
		} {
			require.Contains(t, cells, row)
		}
	})
	t.Run("each note is shown once", func(t *testing.T) {
		require.Equal(t, 1, strings.Count(page, "the change is limited"))
		require.Contains(t, page, "a note &lt;b&gt;of the caller")
	})
	t.Run("it is self-contained", func(t *testing.T) {
		require.NotContains(t, page, "<script")
		addresses := address.FindAllStringSubmatch(page, -1)
		require.NotEmpty(t, addresses)
		for _, match := range addresses {
			require.Equal(t, "data:", match[1])
		}
	})
}

func TestTheDataLimitedPageRefuses(t *testing.T) {
	history := dls.History{Catch: fishref.NewSeries(2001, []float64{1, 2})}
	marks := []report.Mark{{Name: "Trigger", Value: fishref.Defined(1)}}
	tests := map[string]report.DataLimited{
		"nothing":              {},
		"marks of no index":    {History: history, IndexMarks: marks},
		"marks of no length":   {History: history, LengthMarks: marks},
		"discards of no catch": {History: history, DiscardRate: 0.1},
		"empty indicators":     {Lengths: &length.IndicatorResult{}},
		"empty advice":         {Production: &production.Advice{}},
	}
	for name, r := range tests {
		t.Run(name, func(t *testing.T) {
			var out strings.Builder
			err := report.WriteDataLimitedPage(&out, r, report.DataLimitedPageOptions{})
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.Zero(t, out.Len())
		})
	}
}

func TestDataLimitedHistory(t *testing.T) {
	r := limitedParts(t)
	r.Smoothed = fishref.NewSeries(2003, []float64{3, 2, 1})
	r.IndexMarks = []report.Mark{{Name: "Trigger", Value: fishref.Defined(2)}}
	f, err := report.DataLimitedHistory(r, report.Labels{})
	require.NoError(t, err)

	require.Len(t, f.Panels, 2)
	expect.InDeltaSlice(t, r.History.Index.Values, dotHeights(t, f.Panels[1], "Observed"), 0)
	expect.InDeltaSlice(t, r.Smoothed.Values, lineHeights(t, f.Panels[1], "Smoothed"), 0)
	require.Subset(t, svgTexts(t, f), []string{"Trigger 2", "Rule's advice 160", "Model's advice 50"})
}
