package production

import (
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
)

// The state-space model has biomass at the start of each year. An index that falls within
// a year sees a point on the straight line between two of those, so one in or after the
// last year of the catch lengthens the path.

// between returns the biomass at a fraction of the way through a year.
func between(start, end, fraction float64) float64 { return (1-fraction)*start + fraction*end }

// setPathYears makes the path long enough for every index, and settles the catch of the
// year after the last if the path runs through it.
func (m *model) setPathYears(o *StateSpaceOptions) (notes fishref.Notes) {
	m.pathYears = len(m.catch)
	for _, s := range m.series {
		reached := s.times[len(s.times)-1] + int(math.Ceil(s.fraction))
		m.pathYears = max(m.pathYears, reached+1)
	}

	nextYear := m.years.Last + 1
	if m.pathYears <= len(m.catch)+1 {
		if o.NextCatch.IsDefined() {
			notes = notes.With(fishref.NoteLeftOut,
				"NextCatch is not used, as no index has a TimeOfYear and a value after the start of %d", nextYear)
		}
		return notes
	}
	if !o.NextCatch.IsDefined() {
		lastCatch := m.catch[len(m.catch)-1]
		m.nextCatch = fishref.Defined(lastCatch)
		return notes.With(fishref.NoteAssumed,
			"an index falls within %d, whose catch is taken to be the same as the last, %s",
			nextYear, format.Number(lastCatch))
	}
	m.nextCatch = o.NextCatch
	return notes
}

// removals returns the catch and the predator's biomass in a year of the path.
func (m *model) removals(t int) (catch, predator float64) {
	if t < len(m.catch) {
		return m.catch[t], m.predator[t]
	}
	return m.nextCatch.Or(0), m.predator[len(m.predator)-1]
}

// ignoresLateValue reports whether an index has a value that a TimeOfYear would let in.
func (m *model) ignoresLateValue(s *series) bool {
	inNextYear := isObserved(s.Series, m.years.Last+1)
	atLastEnd := s.Timing == YearEnd && isObserved(s.Series, m.years.Last)
	return !s.TimeOfYear.IsDefined() && (inNextYear || atLastEnd)
}

// logSeen returns the log of the B/K that an index measures in a year.
func (s *state) logSeen(index *series, t int) float64 {
	if index.fraction == 0 {
		return s.logP[t]
	}
	return math.Log(between(math.Exp(s.logP[t]), math.Exp(s.logP[t+1]), index.fraction))
}

// A sighting is what one index value says of log B/K within a year.
type sighting struct{ fraction, logP, variance float64 }

// A yearEnds is the filter's normal distribution of log B/K at both ends of a year.
type yearEnds struct {
	startMean, endMean                     float64
	startVariance, endVariance, covariance float64
	// shrinkage is the start's variance given the end, over the process variance.
	shrinkage float64
}

// update is Kalman's, with the sighting taken as a weighted mean of the two logs.
func (y *yearEnds) update(seen sighting) {
	withStart := between(y.startVariance, y.covariance, seen.fraction)
	withEnd := between(y.covariance, y.endVariance, seen.fraction)
	variance := between(withStart, withEnd, seen.fraction) + seen.variance
	surprise := seen.logP - between(y.startMean, y.endMean, seen.fraction)

	y.startMean += withStart / variance * surprise
	y.endMean += withEnd / variance * surprise
	y.startVariance -= withStart * withStart / variance
	y.covariance -= withStart * withEnd / variance
	endVariance := y.endVariance - withEnd*withEnd/variance

	// The determinant falls by the sighting's share of the variance. Found in this way,
	// the shrinkage is not a difference of two nearly equal numbers.
	y.shrinkage *= seen.variance / variance * y.endVariance / endVariance
	y.endVariance = endVariance
}

// updateWithin revises both ends of a year by the indices that fall within it.
func (s *state) updateWithin(t int, slope float64) {
	ends := yearEnds{
		startMean:     s.filteredMean[t],
		endMean:       s.predictedMean[t+1],
		startVariance: s.filteredVariance[t],
		endVariance:   s.predictedVariance[t+1],
		covariance:    slope * s.filteredVariance[t],
		shrinkage:     s.shrinkage[t],
	}
	for _, seen := range s.sightings[t] {
		ends.update(seen)
	}
	s.filteredMean[t] = ends.startMean
	s.predictedMean[t+1] = ends.endMean
	s.predictedVariance[t+1] = ends.endVariance
	s.shrinkage[t] = ends.shrinkage
	s.gain[t] = ends.covariance / ends.endVariance
}
