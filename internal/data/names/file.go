package names

import (
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// A Quantity is a table at age. Those that a file can be named for are spelt as
// FLR's slots.
type Quantity string

// The quantities.
const (
	Numbers         Quantity = "stock.n"
	Mortality       Quantity = "harvest"
	NaturalM        Quantity = "m"
	Maturity        Quantity = "mat"
	StockWeight     Quantity = "stock.wt"
	FBeforeSpawning Quantity = "harvest.spwn"
	MBeforeSpawning Quantity = "m.spwn"
	CatchNumbers    Quantity = "catch.n"
	CatchWeight     Quantity = "catch.wt"
	LandingsNumbers Quantity = "landings.n"
	LandingsWeight  Quantity = "landings.wt"
	DiscardsNumbers Quantity = "discards.n"
	DiscardsWeight  Quantity = "discards.wt"
	SurveyIndex     Quantity = "index"
	LandedFraction  Quantity = "landed.fraction"

	// Only an Aberdeen file has these.
	LandingsF      Quantity = "landings.f"
	DiscardsF      Quantity = "discards.f"
	BycatchF       Quantity = "bycatch.f"
	BycatchNumbers Quantity = "bycatch.n"
	BycatchWeight  Quantity = "bycatch.wt"
)

// Each list has TAF's name, SAM's, and then others in use.
var quantities = []term[Quantity]{
	{means: Numbers, names: spellings("natage n numbersatage numberatage", "stock population", numberWords)},
	{means: Mortality, names: strings.Fields("fatage f harvest fishingmortality fishingmortalityatage")},
	{means: NaturalM, names: strings.Fields("natmort nm natmor m naturalmortality")},
	{means: Maturity, names: strings.Fields("maturity mo matprop mat propmat maturityatage")},
	{means: StockWeight, names: spellings("wstock sw west wt", "stock", weightWords)},
	{means: FBeforeSpawning, names: strings.Fields("propf pf fprop harvestspwn fspwn")},
	{means: MBeforeSpawning, names: strings.Fields("propm pm mprop mspwn")},
	{means: CatchNumbers, names: spellings("catage cn canum catchatage", "catch catches", numberWords)},
	{means: CatchWeight, names: spellings("wcatch cw weca", "catch catches", weightWords)},
	{
		means: LandingsNumbers,
		names: spellings("latage ln lanum landingsatage", "landings landing landed", numberWords),
	},
	{means: LandingsWeight, names: spellings("wlandings lw wela", "landings landing landed", weightWords)},
	{
		means: DiscardsNumbers,
		names: spellings("datage dn dinum discardsatage discardatage", "discards discard discarded", numberWords),
	},
	{means: DiscardsWeight, names: spellings("wdiscards dw wedi", "discards discard discarded", weightWords)},
	{means: LandedFraction, names: strings.Fields("landfrac lf landedfraction")},
}

const (
	numberWords = "n numbers number num nos"
	weightWords = "wt wts weight weights"
)

// spellings returns some names, and then each subject with each measure, either way round.
func spellings(names, subjects, measures string) []string {
	all := strings.Fields(names)
	for subject := range strings.FieldsSeq(subjects) {
		for measure := range strings.FieldsSeq(measures) {
			all = append(all, subject+measure, subject+measure+"atage", measure+subject)
		}
	}
	return all
}

var (
	// A subject or a measure that is left over in a file's name may make it another table.
	subjectWords = strings.Fields("catch catches landings landing landed discards discard discarded bycatch")
	measureWords = strings.Fields(
		"wt wts weight weights length lengths len cv se sd var log low lo lower high hi upper res resid residuals")
	surveyWords = strings.Fields("survey surveys ibts index indices")
)

// File returns the table at age that a file holds, by its name without the extension.
func File(stem string) Match[Quantity] {
	words := Words(stem)
	found := runs(words, quantities)

	// A lone letter means a quantity only at an end of the name. Elsewhere it may be
	// part of a stock's code.
	found = slices.DeleteFunc(found, func(r run[Quantity]) bool {
		return r.letters == 1 && !standsAlone(stem, words[r.from])
	})
	isOfSurvey := func(w string) bool { return slices.Contains(surveyWords, w) || strings.HasPrefix(w, "survey") }
	if slices.ContainsFunc(words, isOfSurvey) {
		return survey(words)
	}
	if len(found) == 0 {
		return Match[Quantity]{}
	}

	best := found[0]
	for _, other := range found[1:] {
		// Only an abbreviation beside a longer name can be passed over, as part of a stock's code.
		isPassedOver := other.letters <= longestAbbreviation && best.letters > longestAbbreviation
		if other.means != best.means && !isPassedOver {
			return Match[Quantity]{}
		}
	}
	m := Match[Quantity]{Means: best.means, Fit: Exact, Rank: best.rank}
	rest := best.rest(words)
	if hasAny(rest, subjectWords) || hasAny(rest, measureWords) {
		m.Fit = Loose
	} else if len(rest) > 0 {
		m.Fit = Qualified
	}
	return m
}

// survey weighs the name of a file that speaks of a survey.
func survey(words []string) Match[Quantity] {
	m := Match[Quantity]{Means: SurveyIndex, Fit: Exact}
	// WriteTAF numbers its surveys, whose own names may then be anything.
	isNumbered := len(words) > 1 && words[0] == "survey" && isNumber(words[1])
	if !isNumbered && hasAny(words, measureWords) {
		m.Fit = Loose
	}
	return m
}

// standsAlone reports whether a letter is the first or the last part of a name.
func standsAlone(stem, letter string) bool {
	parts := strings.FieldsFunc(stem, isPunctuation)
	return strings.EqualFold(parts[0], letter) || strings.EqualFold(parts[len(parts)-1], letter)
}

// Slot returns the quantity that a name means exactly.
func Slot(name string) (Quantity, bool) {
	m := File(name)
	return m.Means, m.Fit == Exact
}

// TAFName returns the name of a quantity's file in a TAF folder, if it has one.
func TAFName(q Quantity) (string, bool) {
	i := slices.IndexFunc(quantities, func(t term[Quantity]) bool { return t.means == q })
	if i < 0 {
		return "", false
	}
	return quantities[i].names[0], true
}

// Stem returns a file's name without its folder and extension.
func Stem(name string) string {
	base := path.Base(filepath.ToSlash(name))
	if IsSheet(base) {
		return sheetStem(base)
	}
	if stem, isObject := objectStem(base); isObject {
		return stem
	}
	base = Unpacked(base)
	return strings.TrimSuffix(base, path.Ext(base))
}

// Unpacked returns a file's name without the ending that compressing it gave it.
func Unpacked(name string) string {
	if extension := path.Ext(name); slices.Contains([]string{".gz", ".bz2", ".xz"}, strings.ToLower(extension)) {
		return strings.TrimSuffix(name, extension)
	}
	return name
}

// IsSummary reports whether a file is named as TAF names an assessment's summary.
func IsSummary(file string) bool { return Squash(Stem(file)) == "summary" }
