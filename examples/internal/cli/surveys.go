package cli

import (
	"fmt"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/stock"
)

// SurveyTimingFlag adds -survey-timing, and returns what gives it to the surveys that lack a time of year.
func (a *App) SurveyTimingFlag() func([]stock.Survey) error {
	var timing []float64
	a.NumbersVar(&timing, "survey-timing", 2,
		"`START,END` as fractions of the year, for surveys whose files give none")

	return func(surveys []stock.Survey) error {
		isNeeded := false
		for i, v := range surveys {
			if v.Start.IsDefined() {
				continue
			}
			if timing == nil {
				return fmt.Errorf("the files do not say when in the year survey %q runs; set -survey-timing", v.Name)
			}
			surveys[i].Start = fishref.Defined(timing[0])
			surveys[i].End = fishref.Defined(timing[1])
			isNeeded = true
		}
		if !isNeeded {
			a.Unused("no survey lacks a timing", "survey-timing")
		}
		return nil
	}
}
