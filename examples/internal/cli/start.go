package cli

import (
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/stock"
)

// Start returns the stock's survivors, with whatever uncertainty its file gives them.
func (a *App) Start(s stock.Stock) (risk.Start, error) {
	survivors, notes, err := s.DrawnSurvivors(stock.DrawOptions{Replicates: a.Replicates, Seed: a.Seed})
	if err != nil {
		return risk.Start{}, err
	}
	a.Note(notes)
	if a.Reading.Iteration != 0 && len(survivors.NumberDraws) == 0 {
		a.LeaveOut("-iteration reads one alone; without it, any iterations of the file are the draws of the start")
	}
	return risk.Start(survivors), nil
}
