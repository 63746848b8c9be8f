package hcr

import (
	"encoding/json"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/srr"
)

// plainEstimate has the fields of an Estimate, without its methods.
type plainEstimate Estimate

// storedEstimate holds the curve as JSON, with its type beside it.
type storedEstimate struct {
	plainEstimate
	Recruitment     json.RawMessage `json:"recruitment"`
	RecruitmentType string          `json:"recruitment_type,omitempty"`
}

// storedCurve is the part of an [srr.Draw]'s JSON that holds its curve.
type storedCurve struct {
	Curve json.RawMessage `json:"curve"`
	Type  string          `json:"curve_type,omitempty"`
}

// MarshalJSON writes the estimate with the type of its curve, as recruitment_type.
func (e Estimate) MarshalJSON() ([]byte, error) {
	var curve storedCurve
	if err := viaJSON(srr.Draw{Curve: e.Recruitment}, &curve); err != nil {
		return nil, check.Invalid("the estimate's curve cannot be stored: %v", err)
	}
	return json.Marshal(storedEstimate{
		plainEstimate:   plainEstimate(e),
		Recruitment:     curve.Curve,
		RecruitmentType: curve.Type,
	})
}

// UnmarshalJSON reads an estimate whose curve is one of the library's, as [srr.Draw] does.
func (e *Estimate) UnmarshalJSON(data []byte) error {
	if e == nil {
		return check.Invalid("the estimate to fill is nil")
	}
	var stored storedEstimate
	if err := json.Unmarshal(data, &stored); err != nil {
		return check.Invalid("the stored estimate cannot be read: %v", err)
	}
	var draw srr.Draw
	if err := viaJSON(storedCurve{Curve: stored.Recruitment, Type: stored.RecruitmentType}, &draw); err != nil {
		return err
	}
	*e = Estimate(stored.plainEstimate)
	e.Recruitment = draw.Curve
	return nil
}

func viaJSON(from, into any) error {
	data, err := json.Marshal(from)
	if err != nil {
		return err
	}
	return json.Unmarshal(data, into)
}
