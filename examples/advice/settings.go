package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/internal/files/textfile"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/srr"
)

// formatVersion is that of settings.json. Version 1 has no mark, and is the options alone.
const formatVersion = 2

// An analysis is all that it takes to repeat a run.
type analysis struct {
	FormatVersion int `json:"format_version"`
	// Path leads to the assessment from the folder of the settings.
	Path    string      `json:"path,omitempty"`
	Name    string      `json:"name,omitempty"`
	Reading cli.Reading `json:"reading,omitzero"`
	ices.Options
	Forecast    forecast `json:"forecast,omitzero"`
	Sensitivity bool     `json:"sensitivity,omitempty"`
}

// gather takes the shared flags.
func (a *analysis) gather(app *cli.App) {
	a.Name = app.Labels.Stock
	a.Reading = cli.ReadingOf(app.Reading)
	a.Data = app.Data
	a.Replicates = app.Replicates
	a.Seed = app.Seed
}

// nameDefaults writes out the rules that apply by default, so that the settings pin them.
func (a *analysis) nameDefaults() {
	if len(a.ModelRecords) == 0 && !a.BreakAtBlim {
		for _, m := range srr.DefaultModels() {
			a.ModelRecords = append(a.ModelRecords, srr.RecordOf(m))
		}
	}
	if len(a.FlimModelRecords) == 0 {
		a.FlimModelRecords = []srr.ModelRecord{{Name: "hockey_at_blim"}}
	}
	a.FpaFrom = cmp.Or(a.FpaFrom, ices.FpaFromFp05)
}

// settlePrecision aims at 0.5%, unless a flag or the file gives the replicates or another precision.
func (a *analysis) settlePrecision(app *cli.App) {
	const defaultPrecision = 0.005
	if a.Precision == 0 && a.Replicates == 0 && !app.Given("precision") {
		a.Precision = defaultPrecision
	}
}

// load takes the settings of a file, apart from those that flags give.
func (a *analysis) load(app *cli.App, file string) error {
	a.gather(app) // for the keys that the file leaves out
	if err := a.decode(file); err != nil {
		return err
	}
	if a.FormatVersion < formatVersion {
		app.Assume("%s has no format_version, as the settings in a run's JSON have none; those lack that run's "+
			"reading options and forecast, so give their flags again", file)
	}
	if a.Forecast.TACOf != "" && !a.Forecast.TAC.IsDefined() && !app.Given("tac-of") {
		app.LeaveOut("tac_of is not used, as there is no TAC")
	}
	app.Labels.Stock = a.Name
	a.Reading.Restore(&app.Reading)
	app.Data = a.Data
	app.Replicates = a.Replicates
	app.Seed = a.Seed

	switch {
	case len(app.Paths) > 0:
	case a.Path == "":
		app.Assume("%s names no assessment, so the embedded cod is used", file)
	case filepath.IsAbs(a.Path):
		app.Paths = []string{a.Path}
	default:
		app.Paths = []string{filepath.Join(filepath.Dir(file), filepath.FromSlash(a.Path))}
	}
	a.makeWayForFlags(app)
	return app.RepeatFlags()
}

func (a *analysis) decode(file string) error {
	in, err := os.Open(file)
	if err != nil {
		return err
	}
	f, err := textfile.Read(in, file)
	if err = errors.Join(err, in.Close()); err != nil {
		return err
	}

	// A later version may have keys that this one lacks, so its mark is looked at first.
	mark := struct {
		Version int `json:"format_version"`
	}{Version: 1}
	_ = json.Unmarshal([]byte(f.Text), &mark) // any fault shows again below
	if mark.Version < 1 || mark.Version > formatVersion {
		return fmt.Errorf("%s has the format version %d; this release reads 1 to %d", file, mark.Version, formatVersion)
	}
	// A list in the file must not be decoded on top of one from a flag.
	a.ModelRecords = nil
	a.FlimModelRecords = nil
	if err := cli.DecodeStrictly(f.Text, a); err != nil {
		return fmt.Errorf("%s: %w", file, err)
	}
	return nil
}

// makeWayForFlags clears the stored settings that a flag stands in place of.
func (a *analysis) makeWayForFlags(app *cli.App) {
	given := func(flags ...string) bool { return slices.ContainsFunc(flags, app.Given) }
	if given("years") && app.Data.SelectivityYears == app.Data.Years {
		app.Data.SelectivityYears = fishref.Range{}
	}
	if given("models", "break-at-blim") {
		a.ModelRecords = nil
		a.BreakAtBlim = false
	}
	if given("blim", "blim-from", "blim-ssb-of") && (a.Bpa > 0 || a.BpaSSBOf != 0) && !given("bpa", "bpa-ssb-of") {
		app.Assume("Bpa is still that of the settings, and does not follow the new Blim")
	}
	if given("blim", "blim-from", "blim-ssb-of") {
		a.Type = 0
		a.Blim = 0
		a.BlimFrom = ""
		a.BlimSSBOf = 0
	}
	if given("bpa", "bpa-ssb-of") {
		a.Bpa = 0
		a.BpaSSBOf = 0
	}
	if given("replicates", "precision") {
		a.Precision = 0
		a.MostReplicates = 0
	}
	if given("blim-leave-out") {
		a.BlimLeaveOut = nil
	}
	if given("intermediate-f", "intermediate-catch") {
		a.Forecast.F = fishref.Value{}
		a.Forecast.Catch = fishref.Value{}
	}
	if given("btrigger-from") {
		a.Btrigger = 0
	}
}

// write stores the analysis for a folder, with the way from there to its assessment.
func (a analysis) write(w io.Writer, folder string, paths []string) error {
	a.FormatVersion = formatVersion
	a.Path = ""
	if len(paths) > 0 {
		var err error
		a.Path, err = wayTo(paths[0], folder)
		if err != nil {
			return err
		}
	}
	e := json.NewEncoder(w)
	e.SetIndent("", "  ")
	return e.Encode(a)
}

func wayTo(path, folder string) (string, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return "", err
	}
	folder, err = filepath.Abs(folder)
	if err != nil {
		return "", err
	}
	if relative, err := filepath.Rel(folder, path); err == nil { // there is none to another drive
		path = relative
	}
	return filepath.ToSlash(path), nil
}
