package report_test

import (
	"log"
	"os"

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
