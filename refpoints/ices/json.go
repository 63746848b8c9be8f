package ices

import (
	"cmp"
	"encoding/json"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/srr"
)

// These have the fields of their types, without the methods.
type (
	plainPoint  Point
	plainInputs Inputs
)

// UnmarshalJSON reads a point. If it is undefined, it gets its reason back from its basis.
func (p *Point) UnmarshalJSON(data []byte) error {
	if p == nil {
		return check.Invalid("the point to fill is nil")
	}
	// A point that no seed can move has no key for its error, and one whose error is unknown has null.
	var keys struct {
		MCError json.RawMessage `json:"mc_error"`
	}
	if err := cmp.Or(
		json.Unmarshal(data, (*plainPoint)(p)),
		json.Unmarshal(data, &keys),
	); err != nil {
		return check.Invalid("the stored point cannot be read: %v", err)
	}
	if string(keys.MCError) == "null" {
		p.MCError = fishref.Undefined("it could not be estimated")
	}
	_, reason, hasReason := strings.Cut(p.Basis, undefinedMark)
	if hasReason && !p.Value.IsDefined() {
		p.Value = fishref.Undefined(reason)
	}
	return nil
}

// MarshalJSON writes the inputs with their Model. It leaves out recruitment draws that
// could not be read back, such as those of a curve of your own, so that the rest can be.
func (in Inputs) MarshalJSON() ([]byte, error) {
	if !survivesJSON(in.Model.Recruitment) {
		in.Model.Recruitment = nil
	}
	return json.Marshal(plainInputs(in))
}

func survivesJSON(draws []srr.Draw) bool {
	data, err := json.Marshal(draws)
	if err != nil {
		return false
	}
	var again []srr.Draw
	return json.Unmarshal(data, &again) == nil
}
