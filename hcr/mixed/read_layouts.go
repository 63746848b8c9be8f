package mixed

import (
	"slices"
	"strings"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/sheet"
	"github.com/fishref/fishref/internal/files/textfile"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A column holds names, unless it has a test for numbers or a reader of whole ones.
type column struct {
	name string
	// aliases are its other headers, in lower case and without punctuation.
	aliases string
	test    check.Test
	whole   func(cell string) (int, bool)
}

// The columns that say what a row is of.
var (
	fleetColumn  = &column{name: "fleet", aliases: "fleets fleetname fl flt"}
	metierColumn = &column{name: "metier", aliases: "métier metiers métiers metiername met"}
	stockColumn  = &column{name: "stock", aliases: "stocks stockname stockcode stk fishstock species"}
	yearColumn   = &column{name: "year", aliases: "years yr", whole: sheet.Year}
	ageColumn    = &column{name: "age", aliases: "ages", whole: sheet.Age}
)

// The columns about fleets.
var (
	effortColumn    = &column{name: "effort", aliases: "eff kwdays", test: check.NonNegative}
	shareColumn     = &column{name: "effort_share", aliases: "effshare share", test: check.Fraction}
	qColumn         = &column{name: "q", aliases: "catchability catchq", test: check.NonNegative}
	landingsQColumn = &column{name: "landings_q", aliases: "landingq", test: check.NonNegative}
	landedColumn    = &column{name: "landed_fraction", aliases: "landingsfraction landingssel", test: check.Fraction}
	landingsColumn  = &column{name: "landings", aliases: "landing", test: check.NonNegative}
	revenueColumn   = &column{name: "revenue", aliases: "value landingsvalue", test: check.Finite}
)

// The columns about stocks.
var (
	targetColumn = &column{
		name: "target_f",
		aliases: "target targets ftarget targetfbar advicef fadvice " +
			"targetlandingsf targetflandings landingsftarget " +
			"targetcatchf targetfcatch catchftarget targettotalf targetftotal totalftarget",
		test: plausibleF,
	}
	biomassColumn  = &column{name: "biomass", test: check.Positive}
	fbarMinColumn  = &column{name: "fbar_min", aliases: "minfbar", whole: sheet.Age}
	fbarMaxColumn  = &column{name: "fbar_max", aliases: "maxfbar", whole: sheet.Age}
	recruitsColumn = &column{name: "recruits", aliases: "nextrecruits recruitment", test: check.NonNegative}

	numbersColumn        = &column{name: "numbers", aliases: "n stockn", test: check.NonNegative}
	mColumn              = &column{name: "m", aliases: "naturalmortality", test: check.NonNegative}
	selectivityColumn    = &column{name: "selectivity", aliases: "sel f harvest", test: check.NonNegative}
	landingsWeightColumn = &column{name: "landings_weight", aliases: "landingswt", test: check.NonNegative}
	discardsWeightColumn = &column{name: "discards_weight", aliases: "discardswt", test: check.NonNegative}
	stockWeightColumn    = &column{name: "stock_weight", aliases: "stockwt", test: check.NonNegative}
	maturityColumn       = &column{name: "maturity", aliases: "mat", test: check.Fraction}
	fBeforeColumn        = &column{name: "f_before_spawning", aliases: "harvestspwn", test: check.Fraction}
	mBeforeColumn        = &column{name: "m_before_spawning", aliases: "mspwn", test: check.Fraction}
)

// isHeaded reports whether a header is the column's. It may add a unit or a year.
func (c *column) isHeaded(header string) bool {
	key := strings.TrimRight(names.Key(tidy(header)), "0123456789")
	return key == names.Squash(c.name) || slices.Contains(strings.Fields(c.aliases), key)
}

func (c *column) isAmong(headers []string) bool { return slices.ContainsFunc(headers, c.isHeaded) }

// A layout is one kind of table.
type layout struct {
	name string
	// keys say what a row is of. No two rows have the same.
	keys             []*column
	needed, optional []*column
	// known are the columns by which it is recognised, with the keys: any one will do.
	known []*column
}

var (
	catchesLayout = &layout{
		name:     "catches",
		keys:     []*column{fleetColumn, metierColumn, stockColumn},
		known:    []*column{qColumn, landingsColumn},
		needed:   []*column{qColumn, landingsColumn},
		optional: []*column{landedColumn, revenueColumn},
	}
	fleetCatchesLayout = &layout{
		name:     "catches by fleet",
		keys:     []*column{fleetColumn, stockColumn},
		known:    []*column{landingsQColumn, qColumn},
		needed:   []*column{landingsColumn},
		optional: []*column{landingsQColumn, qColumn, landedColumn, revenueColumn},
	}
	metiersLayout = &layout{
		name:   "métiers",
		keys:   []*column{fleetColumn, metierColumn},
		known:  []*column{shareColumn},
		needed: []*column{shareColumn},
	}
	effortLayout = &layout{
		name:   "effort",
		keys:   []*column{fleetColumn, yearColumn},
		known:  []*column{effortColumn},
		needed: []*column{effortColumn},
	}
	agesLayout = &layout{
		name:  "ages",
		keys:  []*column{stockColumn, ageColumn},
		known: []*column{numbersColumn, selectivityColumn},
		needed: []*column{
			numbersColumn, mColumn, selectivityColumn, landingsWeightColumn, stockWeightColumn, maturityColumn,
		},
		optional: []*column{landedColumn, discardsWeightColumn, fBeforeColumn, mBeforeColumn},
	}
	stocksLayout = &layout{
		name:     "stocks",
		keys:     []*column{stockColumn},
		known:    []*column{targetColumn, biomassColumn, fbarMinColumn},
		optional: []*column{targetColumn, biomassColumn, fbarMinColumn, fbarMaxColumn, recruitsColumn},
	}
)

// layouts has those with more keys before those whose keys they include.
var layouts = []*layout{catchesLayout, fleetCatchesLayout, metiersLayout, effortLayout, agesLayout, stocksLayout}

// layoutOf returns the layout that has these headers, or nil.
func layoutOf(headers []string) *layout {
	const widest = 200 // a wider row is of years or values
	headers = slices.DeleteFunc(slices.Clone(headers[:min(len(headers), widest)]), textfile.IsNumber)
	has := func(c *column) bool { return c.isAmong(headers) }
	lacks := func(c *column) bool { return !has(c) }
	for _, l := range layouts {
		if !slices.ContainsFunc(l.keys, lacks) && slices.ContainsFunc(l.known, has) {
			return l
		}
	}
	return nil
}

// headers lists the columns that a table must have.
func (l *layout) headers() string {
	columnName := func(c *column) string { return c.name }
	return strings.Join(stats.Map(slices.Concat(l.keys, l.needed), columnName), ", ")
}
