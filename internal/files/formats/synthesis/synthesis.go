// Package synthesis interprets Stock Synthesis's Report.sso, of versions 3.24 and 3.30.
package synthesis

import (
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/textfile"
)

// ForecastReport is the name of the file that says how the reference points were set.
const ForecastReport = "Forecast-report.sso"

// A model is a run as far as it has been read.
type model struct {
	found.Content
	report      *report
	series      *timeSeries
	definitions definitions
	derived     *derived
	benchmarks  benchmarks
}

// Read reads a report, with its forecast report unless that is the zero File.
func Read(f, forecast textfile.File, want found.Request) (found.Content, error) {
	m, err := newModel(f)
	if err != nil {
		return found.Content{}, err
	}
	m.addSummary()
	m.noteDefinitions()
	for _, step := range []func() error{
		m.addSSBBasis,
		m.addTables,
		func() error { return m.addF(want) },
		func() error { return m.readBenchmarks(forecast) },
		m.addCurve,
	} {
		if err := step(); err != nil {
			return found.Content{}, err
		}
	}
	m.addPoints()
	m.addUncertainty()
	return m.Content, nil
}

func newModel(f textfile.File) (*model, error) {
	r, err := newReport(f)
	if err != nil {
		return nil, err
	}
	m := &model{Content: found.Content{Format: found.Synthesis}, report: r}
	m.series, err = readTimeSeries(r)
	if err != nil {
		return nil, err
	}
	m.definitions, err = readDefinitions(r, m.series.seasons)
	if err != nil {
		return nil, err
	}
	m.derived, err = readDerived(r)
	if err != nil {
		return nil, err
	}
	return m, nil
}
