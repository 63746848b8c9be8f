package srr

import (
	"encoding/json"
	"fmt"
	"strings"

	"github.com/fishref/fishref/internal/base/check"
)

// plainDraw has the fields of a Draw, without its methods.
type plainDraw Draw

// MarshalJSON writes the draw with the types of its curve and its errors, as curve_type
// and errors_type. A curve or errors of your own are written too, but cannot be read back.
func (d Draw) MarshalJSON() ([]byte, error) {
	return json.Marshal(struct {
		plainDraw
		CurveType  string `json:"curve_type,omitempty"`
		ErrorsType string `json:"errors_type,omitempty"`
	}{
		plainDraw:  plainDraw(d),
		CurveType:  curveType(d.Curve),
		ErrorsType: storedErrors.nameOf(d.Errors),
	})
}

// UnmarshalJSON reads a draw whose curve and errors are the library's. Any other is an
// error, since JSON holds no code. Where the types are not written, the keys tell them.
func (d *Draw) UnmarshalJSON(data []byte) error {
	if d == nil {
		return check.Invalid("the draw to fill is nil")
	}
	var stored struct {
		plainDraw
		Curve      json.RawMessage `json:"curve"`
		CurveType  string          `json:"curve_type"`
		Errors     json.RawMessage `json:"errors"`
		ErrorsType string          `json:"errors_type"`
		Extended   json.RawMessage `json:"extended"`
	}
	if err := json.Unmarshal(data, &stored); err != nil {
		return check.Invalid("the stored draw cannot be read: %v", err)
	}
	if stored.Extended != nil {
		return check.Invalid("this is a stored fit, whose errors a Draw would lose; " +
			"read it as a Fit of its own curve, such as Fit[Ricker], and call its Draw")
	}
	curve, err := readCurve(stored.Curve, stored.CurveType, 0)
	if err != nil {
		return err
	}
	if stored.CurveType == "" && mayBeAnotherCurve(curve, stored.Model) {
		return check.Invalid("the stored curve of the model %q has Ricker's keys, but may be your own; "+
			`if it is Ricker's, add "curve_type": "ricker" beside it`, stored.Model)
	}
	errors, err := storedErrors.read(stored.Errors, stored.ErrorsType)
	if err != nil {
		return err
	}
	*d = Draw(stored.plainDraw)
	d.Curve = curve
	d.Errors = errors
	return nil
}

// mayBeAnotherCurve doubts a curve that is known by its keys alone, if those are a and b,
// which anyone might choose, and its model is named as something else.
func mayBeAnotherCurve(curve Curve, model string) bool {
	_, isRicker := curve.(Ricker)
	return isRicker && model != "" && !strings.Contains(strings.ToLower(model), "ricker")
}

// cappedPrefix leads the type of a capped curve, and that of the curve within follows.
const cappedPrefix = "capped "

func curveType(curve Curve) string {
	switch c := curve.(type) {
	case Capped:
		return cappedPrefix + curveType(c.Curve)
	case *Capped:
		if c != nil {
			return curveType(*c)
		}
	}
	return storedCurves.nameOf(curve)
}

// readCurve reads a curve that lies within so many caps.
func readCurve(data json.RawMessage, typeName string, caps int) (Curve, error) {
	const mostCaps = 16 // which bounds the work on a hostile file

	innerType, isCapped := strings.CutPrefix(typeName, cappedPrefix)
	if typeName == "" {
		isCapped = hasKeysOf(data, Capped{})
	}
	if !isCapped {
		return storedCurves.read(data, typeName)
	}
	if caps == mostCaps {
		return nil, check.Invalid("the stored curve is capped more than %d times", mostCaps)
	}

	var stored struct {
		Curve       json.RawMessage `json:"curve"`
		MaxRecruits float64         `json:"max_recruits"`
	}
	if err := decodeStrictly(data, &stored); err != nil {
		return nil, check.Invalid("the stored capped curve cannot be read: %v", err)
	}
	inner, err := readCurve(stored.Curve, innerType, caps+1)
	if err != nil {
		return nil, fmt.Errorf("within a capped curve: %w", err)
	}
	return Capped{Curve: inner, MaxRecruits: stored.MaxRecruits}, nil
}
