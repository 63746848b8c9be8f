package report_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/risk"
)

// byHeader returns the text of one row's cells under their headers.
func byHeader(t *testing.T, table report.Table, row int) map[string]string {
	t.Helper()
	require.Len(t, table.Rows[row], len(table.Header))
	cells := map[string]string{}
	for j, header := range table.Header {
		cells[header] = table.Rows[row][j].Text
	}
	return cells
}

func TestEachMeasureOfPerformanceIsUnderItsHeader(t *testing.T) {
	performance := hcr.Performance{
		MeanYield:        hcr.Measure{Value: 120},
		SSB:              spreadAbout(450),
		CatchVariability: hcr.Measure{Value: 0.15},
		Closures:         hcr.Measure{Value: 0.02},
		Risks: &hcr.Risks{
			Risk1: hcr.Measure{Value: 0.01, SE: fishref.Defined(0.001)},
			Risk2: hcr.Measure{Value: 0.2, SE: fishref.Defined(0.002)},
			Risk3: hcr.Measure{Value: 0.03, SE: fishref.Defined(0.003)},
		},
		AboveFlim: &hcr.Measure{Value: 0.04},
	}
	table := report.PerformanceTable([]hcr.Evaluation{{Name: "ICES", Performance: performance}})

	want := map[string]string{
		"Rule":         "ICES",
		"Mean yield":   "120",
		"Median SSB":   "450",
		"Catch change": "0.15",
		"Closures":     "0.02",
		"Risk 1":       "0.010",
		"Risk 2":       "0.200",
		"Risk 3":       "0.030",
		"SE of risk 3": "0.003",
		"P(F > Flim)":  "0.040",
	}
	require.Equal(t, want, byHeader(t, table, 0))
}

func TestEachQuantityOfAScanIsUnderItsHeader(t *testing.T) {
	row := risk.Row{
		F:        0.3,
		SSB:      spreadAbout(500),
		Landings: spreadAbout(80),
		Catch:    spreadAbout(90),
		Below:    []risk.Risk{{Threshold: 400, Probability: 0.07}},
	}
	table := report.ScanTable(risk.ScanResult{Grid: []risk.Row{row}, Settings: risk.ScanOptions{Blim: 400}})

	want := map[string]string{
		"F":               "0.3",
		"SSB 5%":          "496",
		"SSB median":      "500",
		"SSB 95%":         "508",
		"Median landings": "80",
		"Median catch":    "90",
		"P(SSB < Blim)":   "0.07",
	}
	require.Equal(t, want, byHeader(t, table, 0))
}

func TestEachQuantityOfACatchOptionIsUnderItsHeader(t *testing.T) {
	outcome := risk.Outcome{
		Year:     2030,
		Target:   risk.Target{Quantity: risk.Catch, Value: 95},
		F:        0.3,
		Catch:    90,
		Landings: 80,
		SSB:      500,
		NextSSB:  520,
	}
	table := report.CatchOptionsTable(risk.CatchOptions{Intermediate: []risk.Outcome{outcome}})

	want := map[string]string{
		"Basis":              "intermediate: catch = 95 (not met)",
		"Year":               "2030",
		"F":                  "0.3",
		"Catch":              "90",
		"Landings":           "80",
		"SSB":                "500",
		"SSB the year after": "520",
	}
	require.Equal(t, want, byHeader(t, table, 0))
}
