package srr

import (
	"fmt"

	"github.com/fishref/fishref/internal/base/check"
)

// A ModelRecord is a [Model] as plain data, so that stored settings keep it.
type ModelRecord struct {
	// Name is hockey, ricker, bevholt, constant, smooth_hockey, shepherd, nsr,
	// kernel, lowess, capped, constrained or extended. For a model of your own it is
	// the name of its type.
	Name string `json:"name"`
	// The rest are the fields of the model with that name.
	Breakpoint      float64          `json:"breakpoint,omitempty"`
	Knots           int              `json:"knots,omitempty"`
	DF              float64          `json:"df,omitempty"`
	FirstMinimum    bool             `json:"first_minimum,omitempty"`
	Kernel          Kernel           `json:"kernel,omitempty"`
	Bandwidth       float64          `json:"bandwidth,omitempty"`
	CrossValidation CrossValidation  `json:"cross_validation,omitempty"`
	Span            float64          `json:"span,omitempty"`
	MaxRecruits     float64          `json:"max_recruits,omitempty"`
	ZeroCorrelation bool             `json:"zero_correlation,omitempty"`
	ZeroBias        bool             `json:"zero_bias,omitempty"`
	Options         *ExtendedOptions `json:"options,omitempty"`
	// Inner is the model that is capped, constrained or extended.
	Inner *ModelRecord `json:"inner,omitempty"`
}

// RecordOf returns the record of a model.
func RecordOf(model Model) ModelRecord {
	if m, ok := asExtended(model); ok {
		inner := RecordOf(m.Model)
		options := m.Options.clone()
		return ModelRecord{Name: "extended", Options: &options, Inner: &inner}
	}
	switch m := model.(type) {
	case HockeyStickModel:
		return ModelRecord{Name: "hockey", Breakpoint: m.Breakpoint}
	case RickerModel:
		return ModelRecord{Name: "ricker"}
	case BevertonHoltModel:
		return ModelRecord{Name: "bevholt"}
	case ConstantModel:
		return ModelRecord{Name: "constant"}
	case SmoothHockeyStickModel:
		return ModelRecord{Name: "smooth_hockey"}
	case ShepherdModel:
		return ModelRecord{Name: "shepherd"}
	case NSRModel:
		return ModelRecord{Name: "nsr", Knots: m.Knots, DF: m.DF, FirstMinimum: m.FirstMinimum}
	case KernelModel:
		return ModelRecord{Name: "kernel", Kernel: m.Kernel, Bandwidth: m.Bandwidth, CrossValidation: m.CrossValidation}
	case LOWESSModel:
		return ModelRecord{Name: "lowess", Span: m.Span}
	case CappedModel:
		inner := RecordOf(m.Model)
		return ModelRecord{Name: "capped", MaxRecruits: m.MaxRecruits, Inner: &inner}
	case ConstrainedModel:
		inner := RecordOf(m.Model)
		return ModelRecord{Name: "constrained", ZeroCorrelation: m.ZeroCorrelation, ZeroBias: m.ZeroBias, Inner: &inner}
	}
	return ModelRecord{Name: fmt.Sprintf("%T", model)}
}

// Model returns the model that was recorded. For a model of your own it is an
// error, since a record holds no code.
func (r ModelRecord) Model() (Model, error) {
	var inner Model
	if r.Inner != nil {
		var err error
		inner, err = r.Inner.Model()
		if err != nil {
			return nil, err
		}
	}
	model, known := r.build(inner)
	if !known {
		return nil, check.Invalid("the stored model %q is not one of the library's, so it must be given again", r.Name)
	}

	// A setting that the model did not take is missing when it is recorded again.
	again := RecordOf(model)
	takesInner := again.Inner != nil
	again.Inner = r.Inner
	if again.Options != nil {
		again.Options = r.Options
	}
	if again != r || takesInner != (inner != nil) {
		return nil, check.Invalid("the stored model %q has a setting of another model, or lacks its inner one", r.Name)
	}
	return model, nil
}

func (r ModelRecord) build(inner Model) (model Model, known bool) {
	switch r.Name {
	case "hockey":
		return HockeyStickModel{Breakpoint: r.Breakpoint}, true
	case "ricker":
		return RickerModel{}, true
	case "bevholt":
		return BevertonHoltModel{}, true
	case "constant":
		return ConstantModel{}, true
	case "smooth_hockey":
		return SmoothHockeyStickModel{}, true
	case "shepherd":
		return ShepherdModel{}, true
	case "nsr":
		return NSRModel{Knots: r.Knots, DF: r.DF, FirstMinimum: r.FirstMinimum}, true
	case "kernel":
		return KernelModel{Kernel: r.Kernel, Bandwidth: r.Bandwidth, CrossValidation: r.CrossValidation}, true
	case "lowess":
		return LOWESSModel{Span: r.Span}, true
	case "capped":
		return CappedModel{Model: inner, MaxRecruits: r.MaxRecruits}, true
	case "constrained":
		return ConstrainedModel{Model: inner, ZeroCorrelation: r.ZeroCorrelation, ZeroBias: r.ZeroBias}, true
	case "extended":
		m := ExtendedModel{Model: inner}
		if r.Options != nil {
			m.Options = r.Options.clone()
		}
		return m, true
	}
	return nil, false
}
