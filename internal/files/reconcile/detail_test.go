package reconcile_test

import (
	"encoding/json"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/reconcile"
	"github.com/fishref/fishref/internal/files/textfile"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/reported"
)

var file = textfile.File{Name: "fit"}

func removalsOf(p stock.Removals) assessed.Removals {
	return assessed.Removals{Numbers: atage.Table(p.Numbers), Weight: atage.Table(p.Weight), F: atage.Table(p.F)}
}

// saved is what a reader finds in the file of [toy.Detailed], which publishes no series.
func saved(t *testing.T) found.Content {
	t.Helper()
	s := toy.Detailed()
	c := found.Content{Fbar: s.Fbar, MarksPlusGroup: true, Reported: s.Reported}
	for q, table := range map[names.Quantity]stock.Table{
		names.Numbers:      s.N,
		names.Mortality:    s.F,
		names.NaturalM:     s.M,
		names.Maturity:     s.Maturity,
		names.StockWeight:  s.StockWeight,
		names.CatchNumbers: s.Catch.Numbers,
		names.CatchWeight:  s.Catch.Weight,
	} {
		require.NoError(t, c.Put(q, atage.Table(table), file))
	}
	for _, x := range s.Sexes {
		sex := assessed.Sex{
			Name:        assessed.SexName(x.Name),
			N:           atage.Table(x.N),
			M:           atage.Table(x.M),
			Maturity:    atage.Table(x.Maturity),
			StockWeight: atage.Table(x.StockWeight),
		}
		for _, f := range x.Fleets {
			fleet := assessed.Fleet{Name: f.Name, Landings: removalsOf(f.Landings), Discards: removalsOf(f.Discards)}
			sex.Fleets = append(sex.Fleets, fleet)
		}
		c.Sexes = append(c.Sexes, sex)
	}
	return c
}

// published is [saved] with its SSB, recruits and catch.
func published(t *testing.T) found.Content {
	t.Helper()
	history, err := toy.Detailed().History()
	require.NoError(t, err)
	c := saved(t)
	c.AddSeries(names.SSB, history.SSB, file)
	c.AddSeries(names.Recruits, history.Recruits, file)
	c.AddSeries(names.Catch, history.Catch, file)
	return c
}

func reconciled(t *testing.T, c found.Content, o reconcile.Options) assessed.Stock {
	t.Helper()
	s, err := reconcile.Stock(c, file.Name, o)
	require.NoError(t, err)
	return s
}

func notesOf(t *testing.T, s assessed.Stock) string {
	t.Helper()
	text, err := json.Marshal(s.Notes)
	require.NoError(t, err)
	return string(text)
}

// partsOf names the parts of its detail that a stock has.
func partsOf(s assessed.Stock) (parts []string) {
	r := s.Reported
	for part, has := range map[string]bool{
		"sexes":          len(s.Sexes) > 0,
		"F":              r.F.Len() > 0,
		"Fmsy":           r.Points.Fmsy.IsDefined(),
		"Blim":           r.Points.Blim.IsDefined(),
		"MSY":            r.Points.MSY.IsDefined(),
		"others":         len(r.Points.Others) > 0,
		"curve":          r.Curve.Form != "",
		"sd of SSB":      r.Uncertainty.SSB.Len() > 0,
		"sd of recruits": r.Uncertainty.Recruits.Len() > 0,
		"sd of F":        r.Uncertainty.F.Len() > 0,
		"covariance":     len(r.Uncertainty.Covariance) > 0,
		"draws":          len(r.Uncertainty.Draws) > 0,
	} {
		if has {
			parts = append(parts, part)
		}
	}
	return parts
}

func requireLacksOnly(t *testing.T, s assessed.Stock, dropped ...string) {
	t.Helper()
	all := partsOf(reconciled(t, saved(t), reconcile.Options{}))
	require.ElementsMatch(t, all, append(partsOf(s), dropped...))
}

func TestDetailIsKeptWhole(t *testing.T) {
	s := reconciled(t, published(t), reconcile.Options{})
	require.Equal(t, saved(t).Sexes, s.Sexes)
	require.Equal(t, toy.Detailed().Reported, s.Reported)
	require.Empty(t, s.Notes)
}

func TestOptionsDropOnlyWhatTheyMakeFalse(t *testing.T) {
	apical := func(t *testing.T) found.Content {
		c := saved(t)
		c.Reported.FBasis = reported.Apical
		return c
	}
	otherAges := fishref.Range{First: 1, Last: 2}
	half := fishref.Defined(0.5)
	cases := []struct {
		name    string
		content func(*testing.T) found.Content
		options reconcile.Options
		dropped []string
		note    string
	}{
		{name: "the file's own Fbar ages", content: saved, options: reconcile.Options{Fbar: toy.Detailed().Fbar}},
		{
			name:    "other Fbar ages",
			content: saved,
			options: reconcile.Options{Fbar: otherAges},
			dropped: []string{"F", "Fmsy", "sd of F", "others"},
			note:    "Fbar ages are not the file's",
		},
		{name: "other Fbar ages beside an apical F", content: apical, options: reconcile.Options{Fbar: otherAges}},
		{name: "the file's own recruits", content: published, options: reconcile.Options{RecruitAge: new(1)}},
		{
			name:    "older recruits",
			content: saved,
			options: reconcile.Options{RecruitAge: new(2)},
			dropped: []string{"curve", "sd of recruits"},
			note:    "the recruits have another age",
		},
		{
			name:    "older recruits than those published",
			content: published,
			options: reconcile.Options{RecruitAge: new(2)},
			dropped: []string{"curve", "sd of recruits"},
			note:    "the recruits have another age",
		},
		{name: "the file's own M", content: saved, options: reconcile.Options{M: fishref.Defined(0.2)}},
		{
			name:    "another M",
			content: saved,
			options: reconcile.Options{M: half},
			dropped: []string{"sexes"},
			note:    "rest on its own M",
		},
		{
			name:    "a later spawning time",
			content: saved,
			options: reconcile.Options{MBeforeSpawning: half},
			dropped: []string{"sexes", "Blim", "curve", "others"},
			note:    "SSB is no longer the file's",
		},
		{
			name:    "a later spawning time beside a published SSB",
			content: published,
			options: reconcile.Options{FBeforeSpawning: half},
			dropped: []string{"sexes"},
			note:    "rest on its own spawning time",
		},
		{name: "a scale of one", content: saved, options: reconcile.Options{WeightScale: 1}},
		{
			name:    "another scale",
			content: saved,
			options: reconcile.Options{WeightScale: 0.001},
			dropped: []string{"Blim", "MSY", "curve", "others"},
			note:    "the weights have another scale",
		},
		{name: "another scale beside published series", content: published, options: reconcile.Options{WeightScale: 2}},
		{name: "the file's own plus group", content: saved, options: reconcile.Options{PlusAge: 8}},
		{
			name:    "a younger plus group",
			content: saved,
			options: reconcile.Options{PlusAge: 7},
			note:    "delta method",
		},
		{
			name:    "a younger last age",
			content: saved,
			options: reconcile.Options{PlusAge: 7, NoPlusGroup: true},
		},
		{name: "the file's own last year", content: saved, options: reconcile.Options{LastYear: 2010}},
		{
			name:    "an earlier last year",
			content: saved,
			options: reconcile.Options{LastYear: 2005},
			dropped: []string{"covariance", "draws"},
			note:    "uncertainty of N and F in 2010 is left out",
		},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			content := c.content(t)
			s := reconciled(t, content, c.options)
			requireLacksOnly(t, s, c.dropped...)
			require.Contains(t, notesOf(t, s), c.note)
			require.Equal(t, c.content(t), content, "what was found has been changed")
		})
	}
}

func TestOlderRecruitsCutTheDetail(t *testing.T) {
	s := reconciled(t, saved(t), reconcile.Options{RecruitAge: new(3)})
	ages := fishref.Range{First: 3, Last: 8}
	require.Equal(t, ages, s.Sexes[1].Fleets[0].Discards.F.Ages)
	require.InDelta(t, s.N.Cell(3, 1990)/2, s.Sexes[0].N.Cell(3, 1990), 1e-12)

	// N at age 3 was state 2 of 16, and F at that age state 10.
	u := s.Reported.Uncertainty
	require.Equal(t, ages, u.Ages)
	require.InDelta(t, 3*3/1e4, u.Covariance[0][0], 1e-15)
	require.InDelta(t, 11*11/1e4, u.Covariance[6][6], 1e-15)
	require.InDelta(t, 3*11/1e4/256, u.Covariance[0][6], 1e-15)
	require.InDelta(t, 2*s.N.Cell(3, 2010), u.Draws[1].N[0], 1e-12)
	require.InDelta(t, 2*s.F.Cell(8, 2010), u.Draws[1].F[5], 1e-12)
}

func TestWeightScaleReachesTheSexes(t *testing.T) {
	s := reconciled(t, saved(t), reconcile.Options{WeightScale: 0.001})
	require.Equal(t, s.StockWeight, s.Sexes[1].StockWeight)
	require.Equal(t, s.Catch.Weight, s.Sexes[0].Fleets[0].Discards.Weight)
	require.Equal(t, saved(t).Sexes[0].N, s.Sexes[0].N)
}

func TestATableFromAnotherFile(t *testing.T) {
	cases := []struct {
		quantity names.Quantity
		dropped  []string
	}{
		{quantity: names.NaturalM, dropped: []string{"sexes"}},
		{quantity: names.Mortality, dropped: []string{"sexes", "covariance", "draws"}},
		{quantity: names.Maturity, dropped: []string{"sexes", "Blim", "curve", "others", "sd of SSB"}},
	}
	for _, c := range cases {
		t.Run(string(c.quantity), func(t *testing.T) {
			own := saved(t).Tables[c.quantity].With(func(_, _ int, x float64) float64 { return 0.9 * x })
			var content found.Content
			require.NoError(t, content.Put(c.quantity, own, textfile.File{Name: "own.csv"}))
			require.NoError(t, content.Merge(saved(t)))
			s := reconciled(t, content, reconcile.Options{})
			requireLacksOnly(t, s, c.dropped...)
			require.Contains(t, notesOf(t, s), "tables by sex and fleet are left out")
		})
	}
}

func TestAnotherColumnAsSSB(t *testing.T) {
	c := published(t)
	c.AddColumn("eggs", fishref.NewSeries(2001, []float64{5, 6, 7}), file)
	request := found.Request{Columns: map[names.Role]string{names.SSB: "eggs"}}
	s := reconciled(t, c, reconcile.Options{Request: request})
	requireLacksOnly(t, s, "Blim", "curve", "others", "sd of SSB")
}

func TestAFlawInTheDetailLosesOnlyThatPart(t *testing.T) {
	cases := []struct {
		name    string
		spoil   func(*found.Content)
		dropped []string
	}{
		{
			name:    "Blim is -1",
			spoil:   func(c *found.Content) { c.Reported.Points.Blim = fishref.Defined(-1) },
			dropped: []string{"Blim"},
		},
		{
			name:    "Fmsy is undefined",
			spoil:   func(c *found.Content) { c.Reported.Points.Fmsy = fishref.Defined(math.NaN()) },
			dropped: []string{"Fmsy"},
		},
		{
			name:    "the covariance[3][1] is NaN",
			spoil:   func(c *found.Content) { c.Reported.Uncertainty.Covariance[3][1] = math.NaN() },
			dropped: []string{"covariance", "draws"},
		},
		{
			name:    "M at age 1 in 1971 is -1",
			spoil:   func(c *found.Content) { c.Sexes[1].M.Values[0][0] = -1 },
			dropped: []string{"sexes"},
		},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			content := saved(t)
			c.spoil(&content)
			s := reconciled(t, content, reconcile.Options{})
			requireLacksOnly(t, s, c.dropped...)
			require.Contains(t, notesOf(t, s), c.name)
		})
	}
}

func TestFilledFNoLongerAddsUpByFleet(t *testing.T) {
	c := saved(t)
	c.Tables[names.Mortality].Values[5][7] = 0
	requireLacksOnly(t, reconciled(t, c, reconcile.Options{}), "sexes")
}

func TestFecundityBringsNoFalseNote(t *testing.T) {
	// The output of a fish is in billions of eggs, so it is far below its weight.
	const eggsPerWeight = 1e-4
	c := published(t)
	eggs := c.Tables[names.StockWeight].With(func(_, _ int, w float64) float64 { return eggsPerWeight * w })
	c.Tables[names.StockWeight] = found.Table{Table: eggs, File: file.Name}
	for i := range c.Columns[0].Amounts.Values {
		c.Columns[0].Amounts.Values[i] *= eggsPerWeight
	}
	require.Len(t, reconciled(t, c, reconcile.Options{}).Notes, 2, "as biomass, both the weights and SSB are odd")

	c.Reported.SSBBasis = reported.Fecundity
	require.Empty(t, reconciled(t, c, reconcile.Options{}).Notes)
}

func TestRivalReportsAreNoted(t *testing.T) {
	c := saved(t)
	var other found.Content
	other.Reported.Points.Blim = fishref.Defined(1)
	require.NoError(t, c.Merge(other))
	s := reconciled(t, c, reconcile.Options{})
	require.Equal(t, toy.Detailed().Reported, s.Reported)
	require.Contains(t, notesOf(t, s), "more than one file gives reference points")
}
