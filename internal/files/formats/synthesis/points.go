package synthesis

import (
	"github.com/fishref/fishref"
	"github.com/fishref/fishref/stock/reported"
)

// A benchmark is the ends of the labels of one equilibrium's quantities, by version.
type benchmark []string

var (
	atMSY     = benchmark{"MSY"}
	atSPR     = benchmark{"SPR", "SPRtgt"}
	atBiomass = benchmark{"Btgt"}
	atF01     = benchmark{"F01"}
)

func (d *derived) at(b benchmark, starts ...string) quantity {
	var labels []string
	for _, start := range starts {
		for _, end := range b {
			labels = append(labels, start+"_"+end)
		}
	}
	return d.find(labels...)
}

func (d *derived) fAt(b benchmark) quantity     { return d.at(b, "annF", "Fstd") }
func (d *derived) catchAt(b benchmark) quantity { return d.at(b, "Dead_Catch", "TotYield") }
func (d *derived) virginSSB() quantity          { return d.find("SSB_Virgin", "SPB_Virgin") }

// unfishedSSB is that under the biology of the benchmarks, if they were worked out.
func (d *derived) unfishedSSB() quantity {
	if unfished := d.find("SSB_unfished"); unfished.value > 0 {
		return unfished
	}
	return d.virginSSB()
}

func (m *model) addPoints() {
	d := m.derived
	p := &m.Reported.Points
	p.B0 = d.unfishedSSB().point()
	p.Fmsy = d.fAt(atMSY).point()
	p.MSY = d.catchAt(atMSY).point()
	p.Bmsy = d.at(atMSY, "SSB").point()
	p.SPRmsy = d.at(atMSY, "SPR").point()
	p.F01 = d.fAt(atF01).point()

	others := []quantity{
		d.virginSSB(), d.find("Totbio_unfished"), d.at(atMSY, "Ret_Catch", "RetYield"),
		d.fAt(atBiomass), d.at(atBiomass, "SSB"), d.at(atBiomass, "SPR"), d.catchAt(atBiomass), d.catchAt(atF01),
	}
	others = append(others, m.addSPRPoint()...)
	for _, q := range others {
		if q.value > 0 {
			p.Others = append(p.Others, reported.NamedPoint{Name: q.label, Value: q.value})
		}
	}

	if p.Bmsy.IsDefined() || len(p.AtSPR) > 0 {
		m.addBenchmarkYears()
		m.noteMSYProxy()
	}
}

// addSPRPoint returns the point's quantities if there is no target to file them under.
func (m *model) addSPRPoint() []quantity {
	d := m.derived
	f, ssb, catch := d.fAt(atSPR), d.at(atSPR, "SSB"), d.catchAt(atSPR)
	target := m.benchmarks.sprTarget
	switch {
	case !(ssb.value > 0):
		return nil
	case !(target > 0 && target < 1):
		m.Note(fishref.NoteLeftOut, "the SPR target is in %s, without which the points at that target are kept "+
			"only under the report's own names", ForecastReport)
		return []quantity{f, ssb, catch}
	}
	m.Reported.Points.AtSPR = []reported.SPRPoint{
		{Fraction: target, F: f.point(), SSB: ssb.point(), Catch: catch.point()},
	}
	return nil
}

func (m *model) addBenchmarkYears() {
	b := m.benchmarks
	p := &m.Reported.Points
	p.Years = b.biology
	if b.selectivity != b.biology {
		p.SelectivityYears = b.selectivity
	}
	if b.effort != b.selectivity {
		p.EffortYears = b.effort
	}
}

// noteMSYProxy says so if MSY is only another of the points under that name.
func (m *model) noteMSYProxy() {
	const sameSolution = 1e-5
	d := m.derived
	isSet := m.benchmarks.setsMSY
	for _, b := range []benchmark{atSPR, atBiomass} {
		ssb := d.at(b, "SSB").value
		isSet = isSet || (ssb > 0 && isNear(d.at(atMSY, "SSB").value, ssb, sameSolution))
	}
	if isSet {
		m.Note(fishref.NoteAssumed, "the report's MSY is the yield at an F that the model was set to use, "+
			"and not the highest yield")
	}
}
