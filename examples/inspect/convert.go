package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/internal/files/newfile"
	"github.com/fishref/fishref/stock"
)

// The formats that a stock is converted to.
const (
	toFLR  = "flr"
	toTAF  = "taf"
	toJSON = "json"
)

var targets = []string{toFLR, toTAF, toJSON}

// wantedTargets returns the formats that the flags name. There may be none.
func wantedTargets(app *cli.App, to string) ([]string, error) {
	var wanted []string
	switch {
	case app.Given("to"):
		wanted = strings.Split(strings.ToLower(strings.ReplaceAll(to, " ", "")), ",")
		app.Unused("-to says what is written", "format")
	case slices.Contains(targets, app.Format()):
		wanted = []string{app.Format()}
	default:
		app.Unused("there are no figures", "format")
	}
	for _, name := range wanted {
		if !slices.Contains(targets, name) {
			return nil, fmt.Errorf("-to has %q; it takes flr, taf and json, parted by commas", name)
		}
	}
	if app.Out() == "" {
		app.Unused("nothing is written without -out", "to", "format")
	}
	return slices.Compact(slices.Sorted(slices.Values(wanted))), nil
}

// A conversion is one format that was written.
type conversion struct {
	Format  string        `json:"format"`
	Path    string        `json:"path"`
	LeftOut fishref.Notes `json:"left_out"`
	// files is empty for TAF, which writes its own.
	files []newfile.File
}

// convert writes the wanted formats under -out, or if none is named, all that the stock
// allows. If any of the files exists, it writes none.
func convert(app *cli.App, s stock.Stock, wanted []string) ([]conversion, error) {
	conversions := []conversion{}
	if app.Out() == "" {
		return conversions, nil
	}
	for _, target := range targets {
		if len(wanted) > 0 && !slices.Contains(wanted, target) {
			continue
		}
		c, err := prepare(s, target, app.Out(), len(wanted) == 1)
		if errors.Is(err, fishref.ErrInvalid) && len(wanted) == 0 {
			app.LeaveOut("%s is not written: %v", strings.ToUpper(target), err)
			continue
		}
		if err != nil {
			return nil, fmt.Errorf("%s cannot be written: %w", strings.ToUpper(target), err)
		}
		conversions = append(conversions, c)
	}
	if err := write(app.Out(), s, conversions); err != nil {
		return nil, err
	}
	for _, c := range conversions {
		app.Note(c.LeftOut)
	}
	return conversions, nil
}

// prepare writes nothing. A TAF folder is the whole of dir, unless there are other formats.
func prepare(s stock.Stock, target, dir string, isAlone bool) (c conversion, err error) {
	c.Format = target
	switch target {
	case toFLR:
		c.files, c.LeftOut, err = asFLR(s)
	case toJSON:
		c.files, err = asJSON(s)
	case toTAF:
		c.LeftOut, err = leftOutOfTAF(s)
	}
	switch {
	case len(c.files) > 0:
		c.Path = filepath.Join(dir, c.files[0].Name)
	case isAlone:
		c.Path = dir
	default:
		c.Path = filepath.Join(dir, toTAF)
	}
	c.LeftOut = append(fishref.Notes{}, c.LeftOut...)
	return c, err
}

// asFLR puts the Fbar ages into a listing beside the stock, where a reader looks for them.
func asFLR(s stock.Stock) ([]newfile.File, fishref.Notes, error) {
	var text bytes.Buffer
	if err := stock.WriteFLR(&text, s); err != nil {
		return nil, nil, err
	}
	files := []newfile.File{{Name: "flr.csv", Content: text.Bytes()}}
	if !s.Fbar.IsZero() {
		listing := fmt.Appendf(nil, "stock,fbar_min,fbar_max\nflr,%d,%d\n", s.Fbar.First, s.Fbar.Last)
		files = append(files, newfile.File{Name: "index.csv", Content: listing})
	}
	leftOut, err := s.LeftOut(stock.FormatFLR)
	for i, n := range leftOut {
		leftOut[i].Text = strings.Replace(n.Text, "read it with Fbar", "they are in index.csv", 1)
	}
	return files, leftOut, err
}

func asJSON(s stock.Stock) ([]newfile.File, error) {
	text, err := json.Marshal(s)
	return []newfile.File{{Name: "stock.json", Content: append(text, '\n')}}, err
}

func leftOutOfTAF(s stock.Stock) (fishref.Notes, error) {
	c, err := contentsOf(s)
	if err == nil && c.years == nil {
		return nil, fmt.Errorf("%w: the stock has no table or series", fishref.ErrInvalid)
	}
	return s.LeftOut(stock.FormatTAF)
}

func write(dir string, s stock.Stock, conversions []conversion) error {
	var files []newfile.File
	for _, c := range conversions {
		files = append(files, c.files...)
	}
	for _, f := range files {
		if err := newfile.Free(filepath.Join(dir, f.Name)); err != nil {
			return err
		}
	}
	for _, c := range conversions {
		if c.Format != toTAF {
			continue
		}
		if err := stock.WriteTAF(c.Path, s); err != nil {
			return err
		}
	}
	return newfile.WriteAll(dir, files)
}
