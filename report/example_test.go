package report_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/report"
)

func ExampleTable() {
	table := report.Table{
		Header: []string{"Point", "Value"},
		Rows: [][]report.Cell{
			report.Row("Blim", 70000),
			report.Row("Fmsy", 0.25),
		},
	}
	if err := table.Write(os.Stdout, report.CSV); err != nil {
		log.Fatal(err)
	}
	// Output:
	// Point,Value
	// Blim,70000
	// Fmsy,0.25
}

// The page has a section for each part that it is given: here the advice and its data.
func ExampleWriteDataLimitedPage() {
	history := dls.History{
		Catch:      fishref.NewSeries(2020, []float64{900, 950, 1000, 980, 1010}),
		Index:      fishref.NewSeries(2020, []float64{4, 4, 4, 4.2, 4.6}),
		LastAdvice: fishref.Defined(1000),
	}
	advice, err := dls.IndexRule{}.Apply(history)
	if err != nil {
		log.Fatal(err)
	}
	var page strings.Builder // or a file
	parts := report.DataLimited{History: history, Advice: &advice}
	options := report.DataLimitedPageOptions{Labels: report.Labels{Stock: "Brill", BiomassUnit: "tonnes"}}
	if err := report.WriteDataLimitedPage(&page, parts, options); err != nil {
		log.Fatal(err)
	}
	for line := range strings.Lines(page.String()) {
		if strings.HasPrefix(line, "<h1>") || strings.HasPrefix(line, "<h2>") {
			fmt.Print(line)
		}
	}
	// Output:
	// <h1>Brill: data-limited advice</h1>
	// <h2>Catch advice by the index rule</h2>
	// <h2>The data</h2>
}
