package hcr

import (
	"math/rand/v2"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/unshare"
	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/internal/numerics/random"
	"github.com/fishref/fishref/internal/population/dynamics"
	"github.com/fishref/fishref/stock"
)

// An environment is the biology and selectivity that a replicate drew. It is all of
// a replicate that its kept data hold on to.
type environment struct {
	*loop
	// drawn is each year's index into the pairings, and into the stock's Years.
	drawn        []uint16
	weightFactor []float64
}

// pairing returns the biology and selectivity of year t.
func (e *environment) pairing(t int) *pairing {
	return &e.pairings[e.drawn[t]]
}

// A replicate is one history of the stock. Its slices are indexed by t, the years
// since the start.
type replicate struct {
	*environment
	index int
	// dealt is the start, with this replicate's draw in it.
	dealt dynamics.Start

	// What is drawn in advance, and so is the same under any procedure.
	years               []cohort.Year
	luck                dynamics.Luck
	implementationError []float64
	historyError        []float64

	// The true stock, and its record.
	population *dynamics.Population
	numbers    [][]float64 // at the start of each year
	truth      dynamics.Trajectory
	copies     block // of the true state, for the assessment

	// What the managers have.
	data           Observations
	samplingRand   *rand.Rand
	assessment     Assessment
	assessmentRand *rand.Rand
	rule           Rule
	situation      Situation
	ruleNotes      fishref.Notes // of the year in hand
	advice         fishref.Series

	tally tally
}

// newReplicate returns the replicate of an index, ready to run.
func (l *loop) newReplicate(index int) (*replicate, error) {
	r := &replicate{environment: l.drawEnvironment(index), index: index}
	r.dealt = l.stock.Deal(dynamics.Start(l.start), index)
	r.compileYears()
	r.drawErrors()
	if err := r.drawRecruitment(); err != nil {
		return nil, err
	}
	if err := r.copyProcedure(); err != nil {
		return nil, err
	}
	if err := r.populate(); err != nil {
		return nil, err
	}
	r.allocateRecords()
	return r, nil
}

func (l *loop) drawEnvironment(index int) *environment {
	o := &l.options
	years := l.span().Len()
	drawn := make([]uint16, years)
	l.stock.DrawYears(drawn, o.Seed, index)
	weightFactor := o.WeightFactor.factors(random.Stream(o.Seed, random.Weight, index), years)
	return &environment{loop: l, drawn: drawn, weightFactor: weightFactor}
}

// compileYears applies each year's weight factor to the year that was drawn.
func (r *replicate) compileYears() {
	r.years = make([]cohort.Year, len(r.drawn))
	for t, factor := range r.weightFactor {
		year := r.stock.Years[r.drawn[t]]
		if factor != 1 {
			year.Ages = slices.Clone(year.Ages)
			for a := range year.Ages {
				year.Ages[a].SpawningWeight *= factor
				year.Ages[a].LandedWeight *= factor
				year.Ages[a].CaughtWeight *= factor
			}
		}
		r.years[t] = year
	}
}

// drawErrors draws the errors of fishing, and opens the streams of those that are
// drawn year by year.
func (r *replicate) drawErrors() {
	o := &r.options
	r.implementationError = o.Implementation.factors(r.stream(random.Implementation), len(r.years))
	r.historyError = o.HistoryError.factors(r.stream(random.History), len(r.years))
	r.samplingRand = r.stream(random.Observation)
	r.assessmentRand = r.stream(random.Assessment)
}

func (r *replicate) stream(purpose random.Purpose) *rand.Rand {
	return random.Stream(r.options.Seed, purpose, r.index)
}

func (r *replicate) drawRecruitment() error {
	luck, err := r.stock.DrawLuck(r.dealt, len(r.years), r.options.Seed, r.index)
	if err != nil {
		return err
	}
	shift := r.options.RecruitmentShift
	for t := range r.years {
		if r.start.Year+t >= shift.From {
			luck.Scale(t, shift.Factor)
		}
	}
	r.luck = luck
	return nil
}

// copyProcedure gives the replicate a rule and an assessment whose memory is its own.
func (r *replicate) copyProcedure() error {
	r.rule = fresh(r.procedure.Rule)
	assessment, err := unshare.Copy(r.procedure.Assessment)
	if err != nil {
		return err
	}
	r.assessment = assessment
	return nil
}

// populate draws the true numbers of the first year.
func (r *replicate) populate() error {
	population, err := r.stock.Populate(r.dealt, r.luck.In(0), r.options.Seed, r.index)
	if err != nil {
		return err
	}
	r.population = population
	return nil
}

// allocateRecords makes room for what the years will add.
func (r *replicate) allocateRecords() {
	years := len(r.years)
	ages := r.stock.Mean.Ages()
	r.numbers = zeroRows(years, ages.Len())
	r.truth = dynamics.NewTrajectory(years)
	r.advice = emptySeries(years)
	r.data = Observations{
		Catch:       emptySeries(years),
		Index:       emptySeries(years),
		CatchAtAge:  stock.Table{Ages: ages, Values: zeroRows(years, ages.Len())},
		SurveyAtAge: stock.Table{Ages: ages, Values: zeroRows(years, ages.Len())},
	}
}

// conditions returns what year t brings to the true stock.
func (r *replicate) conditions(t int) dynamics.Conditions {
	c := r.luck.In(t)
	c.Year = &r.years[t]
	return c
}

// emptySeries returns a series with room for so many years.
func emptySeries(years int) fishref.Series {
	return fishref.Series{
		Years:  make([]int, 0, years),
		Values: make([]float64, 0, years),
	}
}

// zeroRows returns a row of zeros for each year, all cut from one array.
func zeroRows(years, ages int) [][]float64 {
	cells := make([]float64, years*ages)
	rows := make([][]float64, 0, years)
	return slices.AppendSeq(rows, slices.Chunk(cells, ages))
}
