// Package cli is what the example programs share: flags, reading a stock, and
// output. It holds no mathematics.
package cli

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"regexp"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/stock"
)

// An App is one run of an example program.
type App struct {
	*flag.FlagSet
	Paths []string
	// Replicates is zero unless the user set it.
	Replicates, Workers int
	Seed                uint64
	Reading             stock.ReadOptions
	Data                ices.DataOptions
	Labels              report.Labels

	json        bool
	out, format string
	maxPaths    int
	notes       fishref.Notes
}

// New returns a program that takes the shared flags, and up to maxPaths paths.
func New(name, about string, maxPaths int) *App {
	a := &App{FlagSet: flag.NewFlagSet(name, flag.ExitOnError), maxPaths: maxPaths}
	a.Usage = func() {
		fmt.Fprintf(os.Stderr, "%s\n\nUsage: %s [flags]%s\n\n", about, name, []string{"", " [PATH]", " [PATH...]"}[min(maxPaths, 2)])
		a.PrintDefaults()
	}
	a.BoolVar(&a.json, "json", false, "print one JSON object")
	a.StringVar(&a.out, "out", "", "write figures and tables into this `folder`; no file is ever replaced")
	a.StringVar(&a.format, "format", "svg", "the figures' format: svg, png or pdf")
	a.IntVar(&a.Replicates, "replicates", 0, "resamples, draws or runs (default: the method's own)")
	a.Uint64Var(&a.Seed, "seed", 1, "the random seed")
	a.IntVar(&a.Workers, "workers", 0, "goroutines (default: one for each processor)")
	a.StringVar(&a.Labels.Stock, "name", "", "the stock's name, for titles")
	a.StringVar(&a.Labels.BiomassUnit, "biomass-unit", "", "the `unit` of SSB and catch, for axes")
	a.StringVar(&a.Labels.RecruitUnit, "recruit-unit", "", "the `unit` of recruits, for axes")
	if maxPaths > 0 {
		a.readingFlags()
	}
	return a
}

// Run parses the command line, in which flags may follow paths, and does the job.
func (a *App) Run(job func(context.Context) error) {
	for args := os.Args[1:]; len(args) > 0; {
		_ = a.Parse(args) // it exits on an error
		if args = a.Args(); len(args) > 0 {
			a.Paths, args = append(a.Paths, args[0]), args[1:]
		}
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	var err error
	switch {
	case len(a.Paths) > a.maxPaths:
		err = fmt.Errorf("there are %d paths, and it takes at most %d", len(a.Paths), a.maxPaths)
	case !slices.Contains([]string{"svg", "png", "pdf"}, a.format):
		err = errors.New("-format must be svg, png or pdf")
	case a.Replicates < 0 || a.Workers < 0:
		err = errors.New("-replicates and -workers must not be negative")
	default:
		err = job(ctx)
	}
	stop()
	a.flushNotes()
	if err != nil {
		fmt.Fprintf(os.Stderr, "%s: %s\n", a.Name(), a.inFlags(err.Error()))
		os.Exit(1)
	}
}

// Note keeps notes for standard error.
func (a *App) Note(notes ...fishref.Notes) {
	for _, n := range notes {
		a.notes = a.notes.Merge(n)
	}
}

// Assume keeps a note of something that the program took for granted.
func (a *App) Assume(format string, args ...any) {
	a.notes = a.notes.With(fishref.NoteAssumed, format, args...)
}

func (a *App) flushNotes() {
	for _, n := range a.notes {
		fmt.Fprintln(os.Stderr, "note:", a.inFlags(n.Text))
	}
}

var optionName = regexp.MustCompile(`\b(set|or|and|with) ((?:[A-Z][a-zA-Z]*\.?)+)\b`)

var wordStart = regexp.MustCompile(`([a-z])\.?([A-Z])|^([FM])([A-Z])`)

// inFlags rewrites "set RecruitAge" as "set -recruit-age", where there is such a flag.
func (a *App) inFlags(message string) string {
	if !strings.Contains(message, "set ") && !strings.Contains(message, "compare with") {
		return message
	}
	return optionName.ReplaceAllStringFunc(message, func(phrase string) string {
		verb, option, _ := strings.Cut(phrase, " ")
		name := strings.ToLower(wordStart.ReplaceAllString(option, "$1$3-$2$4"))
		if column, ok := strings.CutPrefix(name, "columns"); ok {
			name = strings.TrimPrefix(column+"-column", "-")
		}
		if a.Lookup(name) == nil || (len(option) == 1 && verb != "set") || (verb != "set" && option == "Blim") {
			return phrase
		}
		return verb + " -" + name
	})
}

// Progress shows how far a job has come, on a terminal only.
func (a *App) Progress(done, total int) {
	if info, err := os.Stderr.Stat(); err != nil || info.Mode()&os.ModeCharDevice == 0 {
		return
	}
	if done < total {
		fmt.Fprintf(os.Stderr, "%3.0f%%\r", 100*float64(done)/float64(total))
	} else {
		fmt.Fprint(os.Stderr, "    \r")
	}
}

// Command returns the command line that repeats this run.
func (a *App) Command() string {
	words := []string{"go run ./examples/" + a.Name()}
	for _, arg := range os.Args[1:] {
		if strings.ContainsAny(arg, " \t'\"<>|&;$`()*?\\") || arg == "" {
			arg = "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
		}
		words = append(words, arg)
	}
	return strings.Join(words, " ")
}
