package report

import (
	"slices"
	"strings"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/srr"
)

// AdviceFigures returns the figures that go with a table of reference points.
func AdviceFigures(r ices.Result, l Labels) ([]Figure, error) {
	in := r.Inputs

	// A stored result cannot bring back a model of the user's own.
	var curves []srr.Draw
	var lacking []string
	models, err := r.Models()
	if err != nil {
		lacking = append(lacking, "The curves and their residuals are not drawn, as a model was not stored; "+
			"give the result its Settings.Models again.")
	} else if curves, err = fittedCurves(r, models); err != nil {
		return nil, err
	}
	if len(in.Model.Recruitment) == 0 {
		lacking = append(lacking,
			"The band of predicted recruitment is not drawn: the result was stored without its draws.")
	}

	overlay := Overlay{Curves: curves, Band: in.Model.Recruitment, Marks: biomassLimits(r)}
	stockRecruit, err := StockRecruit(in.Pairs, overlay, l)
	if err != nil {
		return nil, err
	}
	stockRecruit.Caption = strings.TrimSpace(stockRecruit.Caption + " " + strings.Join(lacking, " "))
	histories, err := historyFigures(r, l)
	if err != nil {
		return nil, err
	}
	scans, err := scanFigures(r, l)
	if err != nil {
		return nil, err
	}
	proxies := []Mark{
		{Name: "F0.1", Value: r.F01.Value},
		{Name: "Fmax", Value: r.Fmax.Value},
	}
	perRecruit, err := PerRecruit(in.Schedule, proxies, l)
	if err != nil {
		return nil, err
	}
	figures := slices.Concat([]Figure{stockRecruit}, histories, scans, []Figure{perRecruit})
	if len(curves) == 0 {
		return figures, nil
	}

	// Pairs that cannot be diagnosed go without a figure of residuals.
	first := curves[0]
	diagnostics, err := srr.Diagnose(in.Pairs, first.Curve, srr.DiagnoseOptions{})
	if err == nil {
		residuals, err := Residuals(in.Pairs, diagnostics, l)
		if err != nil {
			return nil, err
		}
		residuals.Title += " about the " + first.Model + " curve"
		figures = append(figures, residuals)
	}
	return figures, nil
}

// fittedCurves fits each model of the simulations to all the pairs.
func fittedCurves(r ices.Result, models []srr.Model) ([]srr.Draw, error) {
	if slices.Contains(models, nil) {
		return nil, check.Invalid("a model of the settings is nil")
	}
	var curves []srr.Draw
	for i, m := range models {
		fit, err := m.Fit(r.Inputs.Pairs)
		if err != nil {
			return nil, err
		}
		curve := fit.Draw()
		if len(r.Shares) == len(models) {
			curve.Model = r.Shares[i].Model // which tells two hockey sticks apart
		}
		curves = append(curves, curve)
	}
	return curves, nil
}

func biomassLimits(r ices.Result) []Mark {
	return []Mark{
		{Name: "Blim", Value: r.Blim.Value},
		{Name: "Bpa", Value: r.Bpa.Value},
	}
}

// historyFigures draws the stock's past, and its path if it has both SSB and F.
func historyFigures(r ices.Result, l Labels) ([]Figure, error) {
	marks := Marks{
		SSB: biomassLimits(r),
		F: []Mark{
			{Name: "Flim", Value: r.Flim.Value},
			{Name: "Fpa", Value: r.Fpa.Value},
			{Name: "Fmsy", Value: r.Fmsy.Value},
		},
	}
	if r.MSYBtrigger.Value != r.Bpa.Value {
		marks.SSB = append(marks.SSB, Mark{Name: "MSY Btrigger", Value: r.MSYBtrigger.Value})
	}

	past := r.Inputs.History
	history, err := History(past, marks, l)
	if err != nil {
		return nil, err
	}
	_, _, yearsWithBoth := paired(past.SSB, past.Fbar)
	if len(yearsWithBoth) == 0 {
		return []Figure{history}, nil
	}
	phase, err := Phase(past, marks, l)
	if err != nil {
		return nil, err
	}
	return []Figure{history, phase}, nil
}

// scanFigures draws those of the two scans that were run, and says what each is for.
func scanFigures(r ices.Result, l Labels) ([]Figure, error) {
	var figures []Figure
	if r.MSYScan != nil {
		f, err := Scan(*r.MSYScan, r.Inputs.History, l)
		if err != nil {
			return nil, err
		}
		const purpose = "With advice error and no trigger, so Fmsy and its range are not yet capped at Fp.05. "
		f.Caption = strings.TrimSpace(purpose + f.Caption)
		figures = append(figures, f)
	}
	if r.TriggerScan != nil {
		f, err := Scan(*r.TriggerScan, r.Inputs.History, l)
		if err != nil {
			return nil, err
		}
		f.Name = "scan-with-trigger"
		f.Title += ", under the advice rule"
		f.Caption = "Only the F at 5% risk, Fp.05, is taken from this run. " + f.Caption
		figures = append(figures, f)
	}
	return figures, nil
}
