package length

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/internal/numerics/solve"
)

// linfSpan is how many standard deviations the groups reach on each side of Linf.
const linfSpan = 2

// A step is a stretch of length over which mortality is taken as constant.
type step struct {
	lower, upper float64
	// selectedAt is the length whose selectivity sets its mortality.
	selectedAt float64
	// class is the one that its catch counts towards, or outside.
	class int
}

// outside is the class of a step that lies beyond those of the data.
const outside = -1

func (s step) middle() float64 { return (s.lower + s.upper) / 2 }

// A group is the fish that share one Linf.
type group struct {
	recruits float64
	// logGrowthLeft has, for each step that the group grows through, the log of the share
	// of its remaining growth that is left at the end. It never leaves the step after.
	logGrowthLeft []float64
	// eggs has those of one fish in each step.
	eggs []float64
}

// A model is a stock in balance, made of growth-type groups (Hordyk et al. 2016). It
// reuses its buffers, so it serves one goroutine.
type model struct {
	mOverK float64
	steps  []step
	groups []group
	// sparesFirstStep leaves natural mortality out of the first step.
	sparesFirstStep bool

	// zOverK and standing have a value for each step.
	zOverK, standing []float64
}

func newModel(steps []step, groups int, o LBSPROptions) *model {
	m := &model{
		mOverK:   o.MOverK,
		steps:    steps,
		zOverK:   make([]float64, len(steps)),
		standing: make([]float64, len(steps)),
	}
	for _, deviation := range solve.Linear(-linfSpan, linfSpan, groups) {
		// A group matures at the same share of its own Linf as the stock does.
		relative := 1 + deviation*o.LinfCV
		linf := relative * o.Linf
		g := group{recruits: math.Exp(-deviation * deviation / 2)}
		for _, s := range steps {
			mature := logistic(s.middle(), relative*o.Lmat, relative*o.Lmat95)
			g.eggs = append(g.eggs, mature*math.Pow(s.middle()/o.Linf, o.FecundityPower))
			if !edge.Below(s.upper, linf) {
				break
			}
			g.logGrowthLeft = append(g.logGrowthLeft, math.Log((linf-s.upper)/(linf-s.lower)))
		}
		m.groups = append(m.groups, g)
	}
	return m
}

// logistic is a half at l50, and 0.95 at l95.
func logistic(length, l50, l95 float64) float64 {
	const logOddsAt95 = 2.9444389791664403 // log 19
	return 1 / (1 + math.Exp(-logOddsAt95*(length-l50)/(l95-l50)))
}

// run fills standing with the numbers in each step, and returns their eggs.
func (m *model) run(f Fishing) (eggs float64) {
	for i, s := range m.steps {
		m.zOverK[i] = m.mOverK * (1 + f.FOverM*logistic(s.selectedAt, f.SL50, f.SL95))
	}
	if m.sparesFirstStep {
		const least = 1e-9 // so that there is something to divide by
		m.zOverK[0] = max(least, m.zOverK[0]-m.mOverK)
	}
	clear(m.standing)
	for _, g := range m.groups {
		entering := g.recruits
		for i, eggsEach := range g.eggs {
			var leaving float64
			if i < len(g.logGrowthLeft) {
				leaving = entering * math.Exp(m.zOverK[i]*g.logGrowthLeft[i])
			}
			present := (entering - leaving) / m.zOverK[i]
			m.standing[i] += present
			eggs += present * eggsEach
			entering = leaving
		}
	}
	return eggs
}

// spr returns the eggs under some fishing as a share of those under none.
func (m *model) spr(f Fishing) float64 {
	fished := m.run(f)
	f.FOverM = 0
	return fished / m.run(f)
}

// catchShares fills in the share of the catch in each class. What falls outside the
// classes is missing from their sum.
func (m *model) catchShares(shares []float64, f Fishing) {
	m.run(f)
	clear(shares)
	var total float64
	for i, s := range m.steps {
		caught := m.standing[i] * logistic(s.middle(), f.SL50, f.SL95)
		total += caught
		if s.class != outside {
			shares[s.class] += caught
		}
	}
	if total > 0 {
		floats.Scale(1/total, shares)
	}
}
