package stock

import (
	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/perrecruit"
)

// ScheduleCV returns the precision of [Stock.Schedule]: the file's own CVs if
// it gave any, and otherwise the CVs of the vectors over the chosen years.
func (s Stock) ScheduleCV(o ScheduleOptions) (perrecruit.CV, fishref.Notes, error) {
	years, notes, err := s.Schedules(o)
	if err != nil {
		return perrecruit.CV{}, nil, err
	}
	if len(s.CV.M) > 0 {
		return s.CV.Clone(), notes, nil
	}

	// The mean of one year is that year with its selectivity scaled to an Fbar of 1.
	for i := range years {
		years[i], err = perrecruit.Average(years[i:i+1], nil)
		if err != nil {
			return perrecruit.CV{}, nil, err
		}
	}
	type schedule = perrecruit.Schedule
	cv := perrecruit.CV{
		M:           cvOver(years, func(y schedule) []float64 { return y.M }),
		Maturity:    cvOver(years, func(y schedule) []float64 { return y.Maturity }),
		StockWeight: cvOver(years, func(y schedule) []float64 { return y.StockWeight }),
		Landings:    fleetCV(years, func(y schedule) perrecruit.Fleet { return y.Landings }),
		Discards:    fleetCV(years, func(y schedule) perrecruit.Fleet { return y.Discards }),
		Bycatch:     fleetCV(years, func(y schedule) perrecruit.Fleet { return y.Bycatch }),
	}
	notes = notes.With(fishref.NoteAssumed,
		"the data give no CVs, so those of the vectors at age over %d years are used", len(years))
	return cv, notes, nil
}

func fleetCV(years []perrecruit.Schedule, fleet func(perrecruit.Schedule) perrecruit.Fleet) perrecruit.Fleet {
	return perrecruit.Fleet{
		Selectivity: cvOver(years, func(y perrecruit.Schedule) []float64 { return fleet(y).Selectivity }),
		Weight:      cvOver(years, func(y perrecruit.Schedule) []float64 { return fleet(y).Weight }),
	}
}

// cvOver returns the CV of each age over the years. It is zero where there is none.
func cvOver(years []perrecruit.Schedule, vector func(perrecruit.Schedule) []float64) []float64 {
	cvs := make([]float64, len(vector(years[0])))
	for a := range cvs {
		values := stats.Map(years, func(y perrecruit.Schedule) float64 { return vector(y)[a] })
		mean, sd := stat.MeanStdDev(values, nil)
		cvs[a] = fishref.Defined(sd / mean).Or(0)
	}
	return cvs
}
