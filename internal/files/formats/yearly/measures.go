package yearly

import (
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/stock/reported"
)

// measures records what the stock size and the fishing pressure measure, which is what
// their reference points and their bounds do too.
func (d *describer) measures(facts Facts) {
	c := d.content
	size := d.column(sizeKeys...)
	pressure := d.column(pressureKeys...)
	sizeIs := facts.Text("stocksizedescription")
	pressureIs := facts.Text("fishingpressuredescription")
	d.isOffScale[names.SSB] = !d.fills(size, names.SSB, sizeIs == "" || names.DescribesSSB(sizeIs))
	d.isOffScale[names.Fbar] = !d.fills(pressure, names.Fbar, pressureIs == "" || names.DescribesF(pressureIs))

	if !d.isOffScale[names.SSB] && names.DescribesFemales(sizeIs) {
		c.Reported.SSBBasis = reported.FemaleBiomass
	}
	isRate := names.DescribesHarvestRate(pressureIs) && d.named[names.Fbar] == ""
	if isRate && holdsValues(pressure) && pressure.Err == nil {
		c.Reported.FBasis = reported.ExploitationRate
		c.Reported.F = pressure.Amounts.Clone()
		d.isOffScale[names.Fbar] = false
	}

	units := facts.Text("stocksizeunits")
	if holdsValues(size) && size.Match.Means == names.SSB && slices.Contains(names.Words(units), "relative") {
		c.Note(fishref.NoteAssumed, "the unit of %s is %q, so it and any point that comes from it are no biomass",
			size.Name, units)
	}
	isUndescribed := sizeIs != "" && pressureIs == "" && d.isOffScale[names.SSB]
	if isUndescribed && holdsValues(pressure) && pressure.Match.Means == names.Fbar && d.named[names.Fbar] == "" {
		c.Note(fishref.NoteAssumed, "%s has no description and is read as Fbar, "+
			"but beside %q it may be a harvest rate or a ratio", pressure.Name, sizeIs)
		d.isOffScale[names.Fbar] = true
	}
}

func holdsValues(column *found.Column) bool { return column != nil && column.Series.Len() > 0 }

// fills reports whether one of SAG's columns has a role. Where it is absent or empty, its
// description decides.
func (d *describer) fills(column *found.Column, role names.Role, isDescribed bool) bool {
	if !holdsValues(column) {
		return isDescribed
	}
	if name := d.named[role]; name != "" {
		return names.Squash(name) == names.Squash(column.Name)
	}
	return column.Match.Means == role
}
