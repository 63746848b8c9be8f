// Tutorial is the program of docs/tutorial.md. It takes a saved assessment to its catch advice.
//
//	go run ./docs/tutorial docs/tutorial/roundfish.RData out
package main

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/stock"
)

func main() {
	if len(os.Args) != 3 {
		log.Fatal("give an assessment, and a new folder for its report")
	}
	if err := run(context.Background(), os.Args[1], os.Args[2]); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, path, folder string) error {
	s, err := open(path)
	if err != nil {
		return err
	}
	if err := firstLook(ctx, s); err != nil {
		return err
	}
	points, err := derive(ctx, s)
	if err != nil {
		return err
	}
	sheet, err := advise(s, points)
	if err != nil {
		return err
	}
	return save(folder, points, sheet)
}

func open(path string) (stock.Stock, error) {
	s, err := stock.Open(path, stock.ReadOptions{})
	if err != nil {
		return stock.Stock{}, err
	}
	fmt.Printf("%s: ages %v in %v, Fbar %v\n", s.Name, s.Ages(), s.F.Years, s.Fbar)
	return s, nil
}

func firstLook(ctx context.Context, s stock.Stock) error {
	first, err := ices.Derive(ctx, s, ices.Options{Seed: 1})
	if err != nil {
		return err
	}
	for _, note := range first.Notes {
		fmt.Println("note:", note.Text)
	}
	return report.CandidatesTable(first).Write(os.Stdout, report.Text)
}

func derive(ctx context.Context, s stock.Stock) (ices.Result, error) {
	points, err := ices.Derive(ctx, s, ices.Options{
		Type:      ices.Impaired,
		Data:      ices.DataOptions{Years: fishref.Range{First: 2020, Last: 2024}},
		Precision: 0.005,
		Seed:      1,
	})
	if err != nil {
		return ices.Result{}, err
	}
	fmsy, err := points.Fmsy.Float64()
	if err != nil {
		return ices.Result{}, fmt.Errorf("no advice can follow the MSY rule: %w", err)
	}
	fmt.Printf("Fmsy is %s: %s\n", ices.Round(fmsy), points.Fmsy.Basis)
	fmt.Printf("MSY Btrigger is %.0f: %s\n", points.MSYBtrigger.Value, points.MSYBtrigger.Basis)
	return points, nil
}

func advise(s stock.Stock, points ices.Result) (ices.AdviceSheet, error) {
	sheet, err := ices.CatchScenarios(s, points.Points, ices.ScenarioOptions{
		TAC: risk.Target{Quantity: risk.Catch, Value: 30_000},
	})
	if err != nil {
		return ices.AdviceSheet{}, err
	}
	advice := sheet.Scenarios[0]
	catch, err := advice.Catch.Float64()
	if err != nil {
		return ices.AdviceSheet{}, err
	}
	fmt.Printf("The advice for %d is %.0f thousand tonnes, at %s\n", sheet.Year, catch/1000, advice.Basis)
	return sheet, nil
}

func save(folder string, points ices.Result, sheet ices.AdviceSheet) error {
	if err := os.Mkdir(folder, 0o777); err != nil {
		return err
	}
	labels := report.Labels{Stock: points.Stock, BiomassUnit: "tonnes", RecruitUnit: "thousands"}
	figures, err := report.AdviceFigures(points, labels)
	if err != nil {
		return err
	}
	for _, figure := range figures {
		if err := figure.Save(filepath.Join(folder, figure.Name+".svg")); err != nil {
			return err
		}
	}

	var page bytes.Buffer
	if err := report.WritePage(&page, points, report.PageOptions{Labels: labels, Scenarios: &sheet}); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(folder, "report.html"), page.Bytes(), 0o666)
}
