package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/stock"
)

// An Object is a JSON object. Its keys are part of the programs' contract.
type Object map[string]any

// Output is all that a program has to show.
type Output struct {
	JSON Object
	// Tables are printed, and with Extra are saved under -out.
	Tables, Extra []report.Table
	// Figures and Page are called only for -out.
	Figures func(*Figures)
	Page    func(io.Writer) error
	// Settings, if given, writes settings.json for the folder that it goes into.
	Settings func(w io.Writer, folder string) error
	// Stock, if given, is saved as stock.json, which the programs can read.
	Stock *stock.Stock
}

// Show writes the files, if any were asked for, and then prints the result.
func (a *App) Show(o Output) error {
	switch {
	case len(a.conversions) > 0:
		a.Unused("there are no figures", "biomass-unit", "recruit-unit")
		if o.JSON["stock"] == nil {
			a.Unused("no stock is shown", "name")
		}
	case a.out == "":
		a.noteUnusedLabels(o)
	default:
		if err := a.save(o); err != nil {
			return err
		}
	}

	if a.json {
		o.JSON["notes"] = append(fishref.Notes{}, a.notes...)
		e := json.NewEncoder(os.Stdout)
		e.SetIndent("", "  ")
		return e.Encode(o.JSON)
	}
	for i, t := range o.Tables {
		if i > 0 {
			fmt.Println()
		}
		if err := t.Write(os.Stdout, report.Text); err != nil {
			return err
		}
	}
	return nil
}

func (a *App) noteUnusedLabels(o Output) {
	const why = "there are no figures without -out"
	a.Unused(why, "format", "biomass-unit", "recruit-unit")

	isShown := o.JSON["stock"] != nil
	if !a.json {
		namesTheStock := func(t report.Table) bool { return strings.Contains(t.Title, a.Labels.Stock) }
		isShown = slices.ContainsFunc(o.Tables, namesTheStock)
	}
	if !isShown {
		a.Unused(why, "name")
	}
}
