package report_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/dls/length"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/stock"
)

// lengthData has a full year, and then one with too few classes for LBSPR or Z.
func lengthData(t *testing.T) length.Data {
	t.Helper()
	d, err := length.Classify([]stock.LengthFrequency{
		{Year: 2020, Lengths: []float64{15, 25, 35, 45, 55}, Numbers: []float64{10, 40, 90, 50, 10}},
		{Year: 2022, Lengths: []float64{25}, Numbers: []float64{10}},
	}, length.ClassOptions{})
	require.NoError(t, err)
	return d
}

func cellTexts(row []report.Cell) (texts []string) {
	for _, cell := range row {
		texts = append(texts, cell.Text)
	}
	return texts
}

func TestLengthTrafficLightTable(t *testing.T) {
	r, err := length.Indicators(lengthData(t), length.IndicatorOptions{Linf: 60, Lmat: 28})
	require.NoError(t, err)
	table, err := report.LengthTrafficLightTable(r)
	require.NoError(t, err)
	require.Equal(t, "Lmax5/Linf > 0.8", table.Header[3])
	// Lc is 35, L25 25, Lmax5 55, Lmean 39.67, Lopt 40 and LF=M 41.25.
	want := []string{"2020", "1.25 +", "0.89 −", "0.92 +", "0.30 −", "0.99 +", "0.96 −"}
	require.Equal(t, want, cellTexts(table.Rows[0]))
	want = []string{"2020", "35", "35", "35", "25", "45", "55", "39.67", "41.25"}
	require.Equal(t, want, cellTexts(report.LengthIndicatorTable(r).Rows[0]))
}

func TestLengthFiguresSayWhatTheyLeaveOut(t *testing.T) {
	d := lengthData(t)
	indicators, err := length.Indicators(d, length.IndicatorOptions{Linf: 60})
	require.NoError(t, err)
	fit, err := length.LBSPR(t.Context(), d, length.LBSPROptions{Linf: 60, Lmat: 28})
	require.NoError(t, err)
	z, err := length.Z(d, length.ZOptions{Linf: 60, K: 0.2, Lc: 30})
	require.NoError(t, err)

	var l report.Labels
	cases := []struct {
		name, want string
		draw       func() (report.Figure, error)
	}{
		{
			name: "indicators", want: "Lc/Lmat is not drawn",
			draw: func() (report.Figure, error) { return report.LengthIndicators(indicators, l) },
		},
		{
			name: "traffic light", want: "L25/Lmat is not drawn",
			draw: func() (report.Figure, error) { return report.LengthTrafficLight(indicators, l) },
		},
		{
			name: "LBSPR", want: "no estimate for 2022",
			draw: func() (report.Figure, error) { return report.LBSPR(fit, l) },
		},
		{
			name: "fit", want: "no fit for 2022",
			draw: func() (report.Figure, error) { return report.LBSPRFit(fit, l) },
		},
		{
			name: "Z with no interval", want: "no interval for 2020",
			draw: func() (report.Figure, error) {
				bare := length.ZYear{Year: 2020, Z: length.Estimate{Value: z.Years[0].Z.Value}}
				return report.MeanLengthZ(length.ZResult{Years: []length.ZYear{bare}}, l)
			},
		},
		{
			name: "Z", want: "no estimate for 2022",
			draw: func() (report.Figure, error) { return report.MeanLengthZ(z, l) },
		},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			figure, err := c.draw()
			require.NoError(t, err)
			require.Contains(t, figure.Caption, c.want)
			var svg strings.Builder
			require.NoError(t, figure.Write(&svg, report.SVG))
		})
	}
	require.Equal(t, "undefined", report.LBSPRTable(fit).Rows[1][1].Text)
	require.Equal(t, "0.421", report.MeanLengthZTable(z).Rows[0][2].Text) // 0.2 (60 - 39.67) / (39.67 - 30)
}

func TestLBSPRIsDrawnEvenIfNoYearFits(t *testing.T) {
	d := lengthData(t)
	d.Samples = d.Samples[1:]
	fit, err := length.LBSPR(t.Context(), d, length.LBSPROptions{Linf: 60, Lmat: 28})
	require.NoError(t, err)
	figure, err := report.LBSPR(fit, report.Labels{})
	require.NoError(t, err)
	require.Contains(t, figure.Caption, "no estimate for 2022")
}
