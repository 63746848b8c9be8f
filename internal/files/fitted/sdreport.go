package fitted

import "github.com/fishref/fishref/internal/files/robject"

// Estimates are the elements of one quantity, and their standard deviations.
type Estimates struct {
	Values, SD []float64
	// First is the row of the first of them, among those of all quantities.
	First int
}

// A Report holds the quantities of TMB's sdreport by name. An array's first index varies fastest.
type Report map[string]Estimates

// Add appends the element in a row to a quantity.
func (r Report) Add(row int, name string, value, sd float64) {
	e, isStarted := r[name]
	if !isStarted {
		e.First = row
	}
	e.Values = append(e.Values, value)
	e.SD = append(e.SD, sd)
	r[name] = e
}

// SDReport reads such a report, or the matrix that summarises it. Anything else gives an empty one.
func SDReport(o *robject.Object) Report {
	report := Report{}
	if summary, err := o.Array(); err == nil {
		for i, name := range summary.Labels[0] {
			report.Add(i, name, summary.At(i, 0), summary.At(i, 1))
		}
		return report
	}
	values := o.Get("value").Floats()
	sd := o.Get("sd").Floats()
	for i, name := range o.Get("value").Names() {
		report.Add(i, name, At(values, i), At(sd, i))
	}
	return report
}
