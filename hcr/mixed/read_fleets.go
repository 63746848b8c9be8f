package mixed

import (
	"cmp"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/names"
)

func (a *assembly) addEffort() error {
	if !a.has(effortLayout) {
		return a.missing(effortLayout)
	}
	records, err := a.records(effortLayout)
	if err != nil {
		return err
	}
	for _, r := range records {
		name := r.name(fleetColumn)
		if _, isKnown := a.fleetAt[name]; !isKnown {
			a.fleetAt[name] = len(a.fishery.Fleets)
			a.fishery.Fleets = append(a.fishery.Fleets, Fleet{Name: name})
		}
	}

	slices.SortStableFunc(records, func(r, other record) int {
		return cmp.Compare(r.number(yearColumn), other.number(yearColumn))
	})
	for _, r := range records {
		if r.lacks(effortColumn) {
			continue // a gap, which the forecast notes
		}
		effort := &a.fishery.Fleets[a.fleetAt[r.name(fleetColumn)]].Effort
		effort.Years = append(effort.Years, int(r.number(yearColumn)))
		effort.Values = append(effort.Values, r.number(effortColumn))
	}
	return nil
}

func (a *assembly) fleetOf(r record) (*Fleet, error) {
	i, isKnown := a.fleetAt[r.name(fleetColumn)]
	if !isKnown {
		return nil, r.errorf("the fleet %q is not in the table of effort", r.name(fleetColumn))
	}
	return &a.fishery.Fleets[i], nil
}

func (a *assembly) addMetiers() error {
	if !a.has(catchesLayout) {
		a.leaveOut(metiersLayout, "no catches are given by métier")
		return nil
	}
	records, err := a.records(metiersLayout)
	if err != nil {
		return err
	}
	for _, r := range records {
		fleet, err := a.fleetOf(r)
		if err != nil {
			return err
		}
		fleet.Metiers = append(fleet.Metiers, Metier{Name: r.name(metierColumn), EffortShare: r.number(shareColumn)})
	}
	a.noteGaps(records, shareColumn)
	return nil
}

// leaveOut notes the tables of a layout that are not used.
func (a *assembly) leaveOut(l *layout, why string) {
	for _, s := range a.sources {
		if s.has(l) {
			a.note(fishref.NoteLeftOut, "the %s in %s were not read, as %s", l.name, s.name(), why)
		}
	}
}

// noteGaps notes the empty cells of a column that count as zero.
func (a *assembly) noteGaps(records []record, c *column) {
	gaps := slices.DeleteFunc(slices.Clone(records), func(r record) bool { return !r.lacks(c) })
	if len(gaps) > 0 {
		a.note(fishref.NoteFilled, "an empty %s counts as 0, in %d of the rows; the first is for %s",
			c.name, len(gaps), gaps[0].key())
	}
}

func (a *assembly) addCatches() error {
	l := catchesLayout
	switch {
	case a.has(catchesLayout):
		a.leaveOut(fleetCatchesLayout, "there are catches by métier")
	case a.has(fleetCatchesLayout):
		l = fleetCatchesLayout
	default:
		return a.missing(catchesLayout)
	}
	records, err := a.records(l)
	if err != nil {
		return err
	}

	for _, r := range records {
		metier, err := a.metierOf(r)
		if err != nil {
			return err
		}
		catch, err := a.catchOf(r)
		if err != nil {
			return err
		}
		metier.Catches = append(metier.Catches, catch)
	}

	// Where nothing is caught, a gap stands for nothing else.
	fished := slices.DeleteFunc(records, func(r record) bool {
		return r.number(qColumn)+r.number(landingsQColumn)+r.number(landingsColumn) == 0
	})
	for _, c := range []*column{qColumn, landingsQColumn, landedColumn, landingsColumn, revenueColumn} {
		a.noteGaps(fished, c)
	}
	return nil
}

// wholeFleet names the one métier of a fleet whose catches are not split.
const wholeFleet = "all"

// metierOf returns the métier of a row of catches. A fleet that has only one needs no shares.
func (a *assembly) metierOf(r record) (*Metier, error) {
	fleet, err := a.fleetOf(r)
	if err != nil {
		return nil, err
	}
	name := cmp.Or(r.name(metierColumn), wholeFleet)
	i := slices.IndexFunc(fleet.Metiers, func(m Metier) bool { return m.Name == name })
	switch {
	case i >= 0:
		return &fleet.Metiers[i], nil
	case r.table.layout == catchesLayout && a.has(metiersLayout):
		return nil, r.errorf("the métier %q of fleet %q is not in the table of métiers", name, fleet.Name)
	case len(fleet.Metiers) > 0:
		return nil, a.missing(metiersLayout)
	}
	if name != wholeFleet {
		a.note(fishref.NoteAssumed, "there is no table of métiers, so each fleet spends all its effort in its only one")
	}
	fleet.Metiers = []Metier{{Name: name, EffortShare: 1}}
	return &fleet.Metiers[0], nil
}

func (a *assembly) catchOf(r record) (Catch, error) {
	c := Catch{
		Stock:        r.name(stockColumn),
		Catchability: r.number(qColumn),
		Landings:     r.number(landingsColumn),
		Revenue:      r.number(revenueColumn),
	}
	isOfLandings := r.table.has(landingsQColumn)
	hasFraction := r.table.has(landedColumn)
	switch {
	case isOfLandings && (r.table.has(qColumn) || hasFraction):
		return Catch{}, r.errorf("give %s, or else %s and %s", landingsQColumn.name, qColumn.name, landedColumn.name)
	case isOfLandings:
		c.Catchability = r.number(landingsQColumn)
		a.note(fishref.NoteAssumed, "the catchabilities are for landings, so the fleets' F leaves out discards, "+
			"and they do not suit a landing obligation")
	case hasFraction:
		c.LandedFraction = fishref.Defined(r.number(landedColumn))
	default:
		a.note(fishref.NoteAssumed, "the catches have no %s, so all is taken to be landed", landedColumn.name)
	}

	if _, isKnown := a.stockAt[c.Stock]; !isKnown {
		if err := a.refuseRespelling(r); err != nil {
			return Catch{}, err
		}
		a.stockAt[c.Stock] = len(a.fishery.Stocks)
		a.fishery.Stocks = append(a.fishery.Stocks, Stock{Name: c.Stock})
	}
	return c, nil
}

// refuseRespelling refuses a new stock whose name is another's but for case and punctuation.
func (a *assembly) refuseRespelling(r record) error {
	name := r.name(stockColumn)
	for _, s := range a.fishery.Stocks {
		if slices.Equal(names.Words(s.Name), names.Words(name)) {
			return r.errorf("the stock %q is spelt %q elsewhere; use one spelling", name, s.Name)
		}
	}
	return nil
}
