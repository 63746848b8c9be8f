package stock

import (
	"cmp"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/stock/reported"
)

// FisheryOptions are the settings of [Stock.Fishery]. Each is by default that behind the
// file's own reference points, where the stock says.
type FisheryOptions struct {
	// Years are those of biology and weights, and are otherwise [Stock.RecentYears]. If they
	// are set, they are the default for selectivity too.
	Years fishref.Range `json:"years"`
	// SelectivityYears give each fleet's selectivity, and its share of F.
	SelectivityYears fishref.Range `json:"selectivity_years"`
	// Fill is as in [ScheduleOptions].
	Fill bool `json:"fill"`
	// Yield is by default the catch for Stock Synthesis, and otherwise the landings.
	Yield  perrecruit.Yield  `json:"yield"`
	FBasis perrecruit.FBasis `json:"f_basis"`
	Fixed  []FixedFleet      `json:"fixed"`
}

// A FixedFleet is a fleet to hold at one F.
type FixedFleet struct {
	Name string `json:"name"`
	// F is the fleet's apical F. It is by default the mean in the years that share out F.
	F fishref.Value `json:"f"`
}

// The fleets of a stock that has no Sexes.
const (
	directedFleet = "directed"
	bycatchFleet  = "bycatch"
)

// fisheryYears are the years that each part of a fishery is a mean of.
type fisheryYears struct {
	biology, selectivity, effort fishref.Range
	// isOwnBiology says that the years of biology are the file's.
	isOwnBiology bool
	// isLikeBAM says that the fleets' shares of F are found as BAM finds them.
	isLikeBAM bool
}

// Fishery returns the stock's sexes and fleets, for its per-recruit and equilibrium points.
// A stock with no Sexes has the fleet "directed", and "bycatch" if it has any. That is all
// discarded, and rises with F as in a [Stock.Schedule] unless it is Fixed.
func (s Stock) Fishery(o FisheryOptions) (perrecruit.Fishery, fishref.Notes, error) {
	cleared, moved, err := s.assessed().Cleared()
	if err != nil {
		return perrecruit.Fishery{}, nil, err
	}
	years, notes := yearsOfFishery(&cleared, s.Format, o)
	if o.Yield == "" && s.Format == FormatStockSynthesis && !s.Discards.F.IsZero() {
		o.Yield = perrecruit.Catch
		notes = notes.With(fishref.NoteAssumed,
			"yield is the dead catch, as in Stock Synthesis's own points; for the landings, set Yield")
	}

	var f perrecruit.Fishery
	var more fishref.Notes
	if len(cleared.Sexes) > 0 {
		f, more, err = fisheryOfSexes(&cleared, years, o)
	} else {
		f, more, err = fisheryOfTables(&cleared, moved, years, o)
	}
	if err != nil {
		return perrecruit.Fishery{}, nil, err
	}
	notes = notes.Merge(more)
	notes = notes.Merge(slices.DeleteFunc(slices.Clone(s.Notes), func(n fishref.Note) bool {
		return n.Code != fishref.NoteApproximate
	}))

	setSpawning(&f, s.Reported.SSBBasis)
	f.FBasis = cmp.Or(o.FBasis, s.ownFBasis())
	if o.FBasis == "" {
		notes = notes.Merge(s.notesOnOwnF(f, years.effort))
	}
	more, err = holdFixed(&f, o.Fixed)
	if err != nil {
		return perrecruit.Fishery{}, nil, err
	}
	if err := f.Validate(); err != nil {
		return perrecruit.Fishery{}, nil, err
	}
	return f, notes.Merge(more), nil
}

func yearsOfFishery(s *assessed.Stock, file Format, o FisheryOptions) (fisheryYears, fishref.Notes) {
	var notes fishref.Notes
	withF, _ := s.F.FilledYears()
	// choose takes the user's years, or else those of the file's that the stock has.
	choose := func(what string, given, own, fallback fishref.Range) fishref.Range {
		if !given.IsZero() || own.IsZero() {
			return cmp.Or(given, fallback)
		}
		years := atage.Overlap(own, withF)
		if years.Len() == 0 {
			years = fallback
		}
		if years == own {
			notes = notes.With(fishref.NoteAssumed, "%s that of %v, as in the file's own points", what, own)
		} else {
			notes = notes.With(fishref.NoteApproximate,
				"%s that of %v, as the stock lacks some of %v, which the file's own points use", what, years, own)
		}
		return years
	}

	own := s.Reported.Points
	given := cmp.Or(o.SelectivityYears, o.Years)
	y := fisheryYears{isLikeBAM: file == FormatBAM}
	if y.isLikeBAM {
		// BAM's points have the selectivity of its last year, though its file does not say so.
		own.SelectivityYears = cmp.Or(own.SelectivityYears, fishref.Range{First: withF.Last, Last: withF.Last})
	}
	y.biology = choose("biology is", o.Years, own.Years, recentYears(s))
	y.selectivity = choose("selectivity is", given, cmp.Or(own.SelectivityYears, own.Years), y.biology)
	y.effort = y.selectivity
	if len(fleetNames(s.Sexes)) > 1 {
		y.effort = choose("each fleet's share of F is", given, own.EffortYears, y.selectivity)
	}
	y.isOwnBiology = o.Years.IsZero() && !own.Years.IsZero()
	if o.Years.IsZero() && own.Years.IsZero() && own.Bmsy.IsDefined() {
		notes = notes.With(fishref.NoteAssumed, "the file does not say which years its own points rest on, "+
			"so biology is that of %v; to choose, set Years", y.biology)
	}
	return y, notes
}

func (s Stock) ownFBasis() perrecruit.FBasis {
	switch s.Reported.FBasis {
	case reported.NumbersWeighted:
		if s.Format == FormatStockSynthesis {
			return perrecruit.PooledF
		}
		return perrecruit.NumbersWeightedF
	case reported.BiomassWeighted:
		return perrecruit.BiomassWeightedF
	case reported.Apical:
		return perrecruit.ApicalF
	case reported.SumOfApical:
		return perrecruit.SumOfApicalF
	default:
		return perrecruit.MeanF
	}
}

// notesOnOwnF say how the fishery's F stands to the file's own, where that is no plain mean.
func (s Stock) notesOnOwnF(f perrecruit.Fishery, years fishref.Range) (notes fishref.Notes) {
	switch s.Reported.FBasis {
	case "":
		return nil
	case reported.ExploitationRate:
		return notes.With(fishref.NoteAssumed, "the file's own F is an exploitation rate, of fish that it does not "+
			"name; the F of these points is the plain mean over the Fbar ages, and so differs")
	case reported.SumOfApical:
		var sum float64
		for _, fleet := range f.Fleets {
			sum += apicalOf(fleet)
		}
		own := s.Reported.F.Within(years)
		if own.Len() != years.Len() {
			break
		}
		if ratio := stats.Mean(own.Values) / sum; math.Abs(ratio-1) > assessed.Agreement {
			return notes.With(fishref.NoteInconsistent, "the F of these points adds up each fleet's highest F at age; "+
				"the file's own F is %.3g times that in %v, as when no age is fully selected", ratio, years)
		}
	default:
	}
	return notes.With(fishref.NoteAssumed, "the F of these points is on the file's own basis, %s, "+
		"and is not the stock's Fbar; to choose, set FBasis", f.FBasis)
}

// apicalOf returns the highest selectivity of a fleet.
func apicalOf(fleet perrecruit.FishingFleet) (apical float64) {
	for _, c := range fleet.BySex {
		apical = max(apical, slices.Max(c.Selectivity))
	}
	return apical
}

// setSpawning names the spawning output. A stock's maturity already leaves out the fish
// that its SSB does not count, so no name may leave out any more.
func setSpawning(f *perrecruit.Fishery, basis reported.SSBBasis) {
	f.Spawning = perrecruit.MatureBiomass
	malesSpawn := slices.ContainsFunc(f.Sexes, func(sex perrecruit.Sex) bool {
		return sex.Name == perrecruit.Males && slices.Max(sex.Maturity) > 0
	})
	switch {
	case malesSpawn:
	case basis == reported.FemaleBiomass && len(f.Sexes) > 1:
		f.Spawning = perrecruit.FemaleBiomass
	case basis == reported.Fecundity:
		f.Spawning = perrecruit.Eggs
		for i := range f.Sexes {
			sex := &f.Sexes[i]
			if sex.Name != perrecruit.Males {
				sex.Fecundity = sex.StockWeight
			}
			sex.StockWeight = nil
		}
	}
}

// holdFixed takes fleets whose selectivity is their F at age.
func holdFixed(f *perrecruit.Fishery, fixed []FixedFleet) (fishref.Notes, error) {
	var notes fishref.Notes
	names := stats.Map(f.Fleets, func(fleet perrecruit.FishingFleet) string { return fleet.Name })
	for _, held := range fixed {
		i := slices.Index(names, held.Name)
		if i < 0 {
			return nil, check.Invalid("there is no fleet %q to hold fixed; the fleets are %q", held.Name, names)
		}
		if err := check.Optional("the fixed F of "+held.Name, held.F, check.NonNegative); err != nil {
			return nil, err
		}
		fleet := &f.Fleets[i]
		apical := apicalOf(*fleet)
		switch {
		case fleet.FixedF.IsDefined():
			return nil, check.Invalid("the fleet %q is held fixed twice", held.Name)
		case apical == 0 && held.F.Or(0) > 0:
			return nil, check.Invalid("the fleet %q did not fish in the chosen years, so it has no selectivity; "+
				"set SelectivityYears", held.Name)
		}
		for _, c := range fleet.BySex {
			for age := range c.Selectivity {
				c.Selectivity[age] /= cmp.Or(apical, 1)
			}
		}
		fleet.FixedF = fishref.Defined(held.F.Or(apical))
		notes = notes.With(fishref.NoteAssumed, "the fleet %q is held at an apical F of %s, and is left out of F "+
			"and of yield", held.Name, format.Number(held.F.Or(apical)))
	}
	return notes, nil
}

// captureOf returns a fleet whose discards all die, from the F and weight of each part.
func captureOf(landings, discards perrecruit.Fleet) perrecruit.Capture {
	c := perrecruit.Capture{LandedWeight: landings.Weight, DiscardWeight: discards.Weight}
	for i, landed := range landings.Selectivity {
		dead := landed + discards.Selectivity[i]
		retention := 1.0
		if dead > 0 {
			retention = landed / dead
		}
		c.Selectivity = append(c.Selectivity, dead)
		c.Retention = append(c.Retention, retention)
	}
	return c
}
