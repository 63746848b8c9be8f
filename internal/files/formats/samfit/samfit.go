// Package samfit interprets a fit of SAM, the state-space assessment model, as R's
// stockassessment package returns it.
package samfit

import (
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/files/fitted"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/join"
	"github.com/fishref/fishref/internal/files/robject"
	"github.com/fishref/fishref/internal/files/textfile"
)

// Is reports whether an object is a SAM fit. One of several stocks counts, though it is
// refused, since the single fits within it would otherwise pass for its results.
func Is(o *robject.Object) bool {
	return o.Is("sam") || o.Is("msam") || (o.Get("pl", "logN") != nil && o.Get("conf", "keyLogFsta") != nil)
}

type reader struct {
	*fitted.Model
	stock  join.Season
	fleets []fleet
	f      atage.Table
	// key gives the F state of each fleet and age, from 0, or -1 for no F.
	key    fitted.Part
	states int
}

// Read reads the object, which came from a file.
func Read(o *robject.Object, f textfile.File, _ found.Request) (found.Content, error) {
	if o.Is("msam") {
		return found.Content{}, f.Errorf(0, 0,
			"this is a multi-stock SAM fit (msam), whose joint estimates are not read; save each stock as an FLStock")
	}
	r := &reader{Model: fitted.New(o, f, found.SAMFit, "the SAM fit")}
	return r.Result(r.readSettings, r.readPopulation, r.readFleets, r.readF, r.readObservations, r.readCatch,
		r.readSummary, r.readCovariance, r.readCurve)
}

func (r *reader) readSettings() {
	ages := fishref.Range{First: r.Int("conf$minAge"), Last: r.Int("conf$maxAge")}
	r.SetExtent(ages, r.Span("data$years"))

	// Later versions have a flag for each fleet, and the first is the stock's.
	r.MarksTrueAge = fitted.At(r.Numbers("conf$maxAgePlusGroup"), 0) == 0
	r.MarksPlusGroup = fitted.At(r.Numbers("conf$maxAgePlusGroup"), 0) == 1

	fbar := r.Numbers("conf$fbarRange")
	first, isWhole := robject.Whole(fitted.At(fbar, 0))
	last, isAlsoWhole := robject.Whole(fitted.At(fbar, 1))
	r.Fbar = fishref.Range{First: first, Last: last}
	if !isWhole || !isAlsoWhole || last < first || !ages.Covers(r.Fbar) {
		r.Failf("conf$fbarRange is not two ages within %v", ages)
	}

	switch {
	case r.Object.Get("opt") != nil && r.Object.Get("opt").Kind == robject.Logical:
		r.Failf("there are only starting values, as the model was never run")
	case r.Value("opt$convergence").Or(0) != 0:
		r.Note(fishref.NoteNotConverged, "SAM's optimiser did not report convergence")
	}
}

func (r *reader) readPopulation() {
	logN := r.Part("pl$logN")
	if logN.Dim(0) != r.Ages.Len() || logN.Dim(1) != r.Years.Len() {
		r.Failf("pl$logN is %s, but the ages are %v and the years %v", logN.Shape(), r.Ages, r.Years)
		return
	}
	r.stock.N = r.Build(func(age, year int) float64 { return math.Exp(logN.At(age-r.Ages.First, year-r.Years.First)) })
	r.RequireValues("pl$logN", r.stock.N)

	var estimated []string
	biology := func(label, input, model, states string, inverse func(float64) float64) atage.Table {
		if r.Value("conf$"+model).Or(0) == 0 {
			return r.Part("data$" + input).ShortTable()
		}
		estimated = append(estimated, label)
		return r.Part("pl$" + states).Table().With(func(_, _ int, x float64) float64 { return inverse(x) })
	}
	r.stock.M = biology("M", "natMor", "mortalityModel", "logNM", math.Exp)
	r.stock.Maturity = biology("maturity", "propMat", "matureModel", "logitMO", logistic)
	r.stock.StockWeight = biology("stock weight", "stockMeanWeight", "stockWeightModel", "logSW", math.Exp)
	r.stock.MBeforeSpawning = r.Part("data$propM").ShortTable()
	if r.estimatesCatchWeights() {
		estimated = append(estimated, "catch weight")
	}
	if len(estimated) > 0 {
		r.Note(fishref.NoteAssumed, "the fit's own estimates are taken, and not its data, for %s",
			format.List(estimated))
	}
}

func (r *reader) estimatesCatchWeights() bool { return r.Value("conf$catchWeightModel").Or(0) != 0 }

func logistic(x float64) float64 { return 1 / (1 + math.Exp(-x)) }
