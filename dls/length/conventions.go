package length

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/lengthclass"
	"github.com/fishref/fishref/internal/numerics/edge"
)

// models are the one that is fitted to the lengths, and the one that gives SPR. They
// differ only under LikeR.
type models struct {
	fit, spawning *model
}

func newModels(classes []Class, o LBSPROptions) (models, error) {
	if o.LikeR {
		return modelsLikeR(classes, o)
	}
	m := newModel(fineSteps(classes, o), o.Groups, o)
	return models{fit: m, spawning: m}, nil
}

// largestLinf is that of the fastest-growing group.
func (o LBSPROptions) largestLinf() float64 { return o.Linf * (1 + linfSpan*o.LinfCV) }

// fineSteps cuts the lengths from zero to the largest Linf so finely that the result
// depends neither on the classes nor on their unit.
func fineSteps(classes []Class, o LBSPROptions) []step {
	const stepsToLinf = 150
	top := o.largestLinf()
	var steps []step
	cut := func(from, to float64, class int) {
		to = min(to, top)
		if !edge.Below(from, to) {
			return
		}
		count := math.Ceil(edge.Floor((to - from) / o.Linf * stepsToLinf))
		width := (to - from) / count
		for i := range int(count) {
			s := step{lower: from + float64(i)*width, upper: from + float64(i+1)*width, class: class}
			s.selectedAt = s.middle()
			steps = append(steps, s)
		}
	}
	cut(0, classes[0].Lower, outside)
	for i, c := range classes {
		cut(c.Lower, c.Upper, i)
	}
	cut(classes[len(classes)-1].Upper, top, outside)
	return steps
}

// modelsLikeR follows the R package LBSPR, whose steps are the data's classes.
func modelsLikeR(classes []Class, o LBSPROptions) (models, error) {
	width := classes[0].width()
	if slices.ContainsFunc(classes, func(c Class) bool { return !lengthclass.Same(c.width(), width) }) {
		return models{}, check.Invalid("LikeR needs classes of one width; rebin them")
	}
	// The package asks for classes that reach Linf. Where they do not, empty ones are added.
	top := classes[len(classes)-1].Upper
	if edge.Below(top, o.Linf) {
		top = o.largestLinf()
	}
	below := math.Floor(edge.Ceiling(classes[0].Lower / width))
	first := max(0, classes[0].Lower-below*width)
	count := math.Ceil(edge.Floor((top - first) / width))
	// The added 1 is in the unit of the lengths, whichever that is.
	groups := max(float64(o.Groups), math.Ceil(edge.Floor((2*linfSpan*o.LinfCV*o.Linf+1)/width)))
	if count > lengthclass.MaxClasses || groups > lengthclass.MaxClasses {
		return models{}, tooManyClasses(width)
	}

	var forFit, forSpawning []step
	for i, c := range classesBetween(evenEdges(first, width, int(count))) {
		s := step{lower: c.Lower, upper: c.Upper, selectedAt: c.Lower, class: i - int(below)}
		if s.class < 0 || s.class >= len(classes) {
			s.class = outside
		}
		forFit = append(forFit, s)
		s.selectedAt -= width / 2
		forSpawning = append(forSpawning, s)
	}
	m := models{fit: newModel(forFit, o.Groups, o), spawning: newModel(forSpawning, int(groups), o)}
	m.fit.sparesFirstStep = true
	return m, nil
}

// penaltyLikeR is the factor by which the R package keeps SL50 away from Linf.
func penaltyLikeR(sl50OverLinf float64) float64 {
	if sl50OverLinf >= 1 {
		return 1 + sl50OverLinf
	}
	return 1 + distuv.Beta{Alpha: 5, Beta: 0.01}.Prob(sl50OverLinf)
}
