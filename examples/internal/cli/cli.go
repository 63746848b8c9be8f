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
	"slices"
	"strings"

	"github.com/fishref/fishref"
	_ "github.com/fishref/fishref/examples/internal/startup" // for speed
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/stock"
)

// An App is one run of an example program.
type App struct {
	*flag.FlagSet
	Paths []string
	// EntriesByPath counts what [TakeEach] found at each path.
	EntriesByPath []int
	// Replicates is zero unless the user set it.
	Replicates, Workers int
	Seed                uint64
	Reading             stock.ReadOptions
	Data                ices.DataOptions
	// UsesLowestSSB says that the years of the pairs also choose those of Bloss.
	UsesLowestSSB bool
	// PoolsIterations says that a file's iterations are pooled, unless -iteration names one.
	PoolsIterations bool
	Labels          report.Labels

	json        bool
	out, format string
	maxPaths    int
	notes       fishref.Notes
	// conversions are the formats of a program that writes its stock under -out, and no figures.
	conversions []string

	given []givenFlag
	// takesZero lists the flags for which zero is a value like any other.
	takesZero []string
	dataFlags []dataFlag
	// noted lists the flags that a note has called unused.
	noted []string
}

// New returns a program that takes the shared flags, and up to maxPaths paths.
func New(name, about string, maxPaths int) *App {
	a := &App{FlagSet: flag.NewFlagSet(name, flag.ExitOnError), maxPaths: maxPaths}
	a.Usage = func() {
		fmt.Fprintf(os.Stderr, "%s\n\nUsage: %s [flags]%s\n\n", about, name, pathsInUsage(maxPaths))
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
	a.TakeZero("seed")
	if maxPaths > 0 {
		a.readingFlags()
	}
	return a
}

func pathsInUsage(maxPaths int) string {
	switch maxPaths {
	case 0:
		return ""
	case 1:
		return " [PATH]"
	default:
		return " [PATH...]"
	}
}

// Run parses the command line, in which flags may follow paths, and does the job.
func (a *App) Run(job func(context.Context) error) {
	a.Paths = parse(a.FlagSet)
	a.reviewFlags()

	err := a.validate()
	if err == nil {
		ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
		err = job(ctx)
		stop()
	}
	for _, n := range a.notes {
		fmt.Fprintln(os.Stderr, "note:", a.inFlags(n.Text))
	}
	if err != nil {
		fmt.Fprintf(os.Stderr, "%s: %s\n", a.Name(), a.inFlags(err.Error()))
		os.Exit(1)
	}
}

// parse sets the flags from the command line, and returns the paths among them.
func parse(flags *flag.FlagSet) (paths []string) {
	args := os.Args[1:]
	for len(args) > 0 {
		_ = flags.Parse(args) // it exits on an error
		args = flags.Args()
		if len(args) > 0 {
			paths = append(paths, args[0])
			args = args[1:]
		}
	}
	return paths
}

var figureFormats = []string{"svg", "png", "pdf"}

func (a *App) validate() error {
	switch {
	case len(a.Paths) > a.maxPaths:
		return fmt.Errorf("there are %d paths, and it takes at most %d", len(a.Paths), a.maxPaths)
	case !slices.Contains(figureFormats, a.format) && len(a.conversions) == 0:
		return errors.New("-format must be svg, png or pdf")
	case !slices.Contains(slices.Concat(figureFormats, a.conversions), a.format):
		return fmt.Errorf("-format must be one of %s", strings.Join(a.conversions, ", "))
	case a.Replicates < 0 || a.Workers < 0:
		return errors.New("-replicates and -workers must not be negative")
	}
	return nil
}

// Progress shows how far a job has come, on a terminal only.
func (a *App) Progress(done, total int) {
	info, err := os.Stderr.Stat()
	if err != nil || info.Mode()&os.ModeCharDevice == 0 {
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
