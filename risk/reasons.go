package risk

import (
	"slices"

	"github.com/fishref/fishref"
)

// A Reason says why one of a scan's points is undefined.
type Reason struct {
	Point PointName `json:"point"`
	Text  string    `json:"text"`
}

// Point returns one of the points other than those in AtRisk. Unlike the point's own
// field, it still has its reason when the result has been stored as JSON and read again.
func (r ScanResult) Point(name PointName) fishref.Value {
	for _, e := range r.namedEstimates() {
		if e.name != name {
			continue
		}
		if *e.value != (fishref.Value{}) {
			return *e.value
		}
		i := slices.IndexFunc(r.Reasons, func(reason Reason) bool { return reason.Point == name })
		if i < 0 {
			return fishref.Undefined("it is undefined, and the stored result does not say why")
		}
		return fishref.Undefined(r.Reasons[i].Text)
	}
	return fishref.Undefined("a scan has no single point named " + string(name))
}

func (r ScanResult) findReasons() (reasons []Reason) {
	for _, e := range r.namedEstimates() {
		if !e.value.IsDefined() {
			reasons = append(reasons, Reason{Point: e.name, Text: e.value.Reason()})
		}
	}
	return reasons
}

// namedEstimates are copies of the points that have a name to themselves.
func (r ScanResult) namedEstimates() []estimate {
	r.AtRisk = nil
	return slices.Concat(r.yieldEstimates(), r.riskEstimates())
}
