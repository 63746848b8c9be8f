package report_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock/sample"
)

// A figure's panels are gonum plots, which can be restyled before it is saved.
func ExampleStockRecruit() {
	pairs := sample.CodPairs()
	fit, err := srr.FitHockeyStick(pairs)
	if err != nil {
		log.Fatal(err)
	}
	overlay := report.Overlay{
		Curves: []srr.Draw{fit.Draw()},
		Marks: []report.Mark{
			{Name: "Blim", Value: fishref.Defined(fit.Curve.Breakpoint)},
			{Name: "Bpa", Value: fishref.Undefined("none has been agreed")},
		},
	}
	figure, err := report.StockRecruit(pairs, overlay, report.Labels{Stock: "Cod", BiomassUnit: "tonnes"})
	if err != nil {
		log.Fatal(err)
	}
	figure.Panels[0].Y.Label.Text = "Recruits at age 1"

	var svg bytes.Buffer // or figure.Save("cod.svg")
	if err := figure.Write(&svg, report.SVG); err != nil {
		log.Fatal(err)
	}
	fmt.Println(figure.Panels[0].X.Label.Text)
	fmt.Println(figure.Caption)
	// Output:
	// SSB (tonnes)
	// Bpa is not drawn: none has been agreed.
}

func ExampleAdviceFigures() {
	points, err := ices.Derive(context.Background(), sample.Cod(), ices.Options{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	figures, err := report.AdviceFigures(points, report.Labels{BiomassUnit: "thousand tonnes"})
	if err != nil {
		log.Fatal(err)
	}
	for _, figure := range figures[:3] {
		fmt.Println(figure.Name + ".svg") // a name for figure.Save
	}
	// Output:
	// stock-recruit.svg
	// history.svg
	// phase.svg
}

func ExampleWritePage() {
	points, err := ices.Derive(context.Background(), sample.Cod(), ices.Options{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	var page strings.Builder // or a file, or an http.ResponseWriter
	if err := report.WritePage(&page, points, report.PageOptions{Labels: report.Labels{Stock: "Cod"}}); err != nil {
		log.Fatal(err)
	}
	fmt.Println("names the basis of Blim:", strings.Contains(page.String(), "the hockey stick&#39;s breakpoint"))
	// Output: names the basis of Blim: true
}
