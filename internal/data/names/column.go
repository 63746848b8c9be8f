package names

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fishref/fishref"
)

// A Role is one of the series of a stock's summary. It is spelt as that field is.
type Role string

// The roles.
const (
	Recruits Role = "Recruits"
	SSB      Role = "SSB"
	Biomass  Role = "Biomass"
	Fbar     Role = "Fbar"
	Catch    Role = "Catch"
	Landings Role = "Landings"
	Discards Role = "Discards"
	Bycatch  Role = "Bycatch"
	Index    Role = "Index"
)

var roles = []term[Role]{
	{means: Recruits, names: strings.Fields("rec recruits recruitment recruit recr r")},
	{
		means: SSB,
		names: strings.Fields("ssb spawningstockbiomass spawningbiomass spawingbiomass totspbio stocksize spawners"),
	},
	{means: Biomass, names: strings.Fields("tsb totalbiomass totalstockbiomass tbiomass totalbio biomass")},
	{means: Fbar, names: strings.Fields("fbar f fishingpressure fishingmortality fmort")},
	{means: Catch, names: strings.Fields("catch catches totalcatch removals ct")},
	{means: Landings, names: strings.Fields("landings land")},
	{means: Discards, names: strings.Fields("discards")},
	{means: Bycatch, names: strings.Fields("bycatch ibc")},
	{
		means: Index,
		names: strings.Fields("index biomassindex tbioindex surveyindex idx cpue survey catchperuniteffort bt"),
	},
}

var (
	// plainWords change nothing of what a column holds.
	plainWords = strings.Fields("mean median observed estimate estimated total female combined sex at in of " +
		"t mt kt kg tonnes tonne tons thousand thousands million millions s cm mm 000 1000")
	ageWords = strings.Fields("age ages wr")
	// otherWords make it another quantity, such as a bound or a reference point.
	otherWords = strings.Fields(
		"low lo lower high hi upper min max cv se sd var ci log ln lim pa trigger target advice")
	// metadataWords do so outside brackets.
	metadataWords = strings.Fields("description unit units share effort")
	// relativeWords make it a ratio, which only an index may be.
	relativeWords = strings.Fields("relative rel ratio msy fmsy bmsy proxy")
	// compoundWords make a ratio too, as in "Yield per recruit".
	compoundWords = strings.Fields("yield per over rate length")
	indexWords    = strings.Fields("index indices survey cpue")

	// referenceF is F0.1, F40% and their like.
	referenceF = regexp.MustCompile(`(?i)^f[ _.]?(?:0[._]?1|0?\.?05|[3-5]0|35)$|%`)
	bracketed  = regexp.MustCompile(`\([^)]*\)|\[[^\]]*\]`)
)

// Column returns the role of a yearly table's column. The description is what
// stands under the header or in a column of its own, and may be empty.
func Column(header, description string) Match[Role] {
	words := Words(bracketed.ReplaceAllString(header, " "))
	remarks := Words(strings.Join(bracketed.FindAllString(header, -1), " "))
	found := runs(words, roles)
	if len(found) == 0 {
		return Match[Role]{}
	}

	// "Survey biomass" is an index, though its other word is the longer.
	best := found[max(0, slices.IndexFunc(found, func(r run[Role]) bool { return r.means == Index }))]
	rest := best.rest(words)
	if isAnotherQuantity(best.means, header, words, rest, remarks) {
		return Match[Role]{}
	}
	m := Match[Role]{Means: best.means, Fit: weigh(best.means, rest, remarks), Rank: best.rank}
	if m.Means == Index {
		if slices.ContainsFunc(found, func(r run[Role]) bool { return r.means == Recruits }) {
			m.Fit = Loose
		}
		return m
	}

	namesTwo := slices.ContainsFunc(found, func(r run[Role]) bool { return r.means != m.Means }) // F_landings
	if namesTwo || (m.Fit == Loose && best.letters <= longestAbbreviation) {
		return Match[Role]{}
	}
	said := slices.Concat(rest, remarks, Words(description))
	switch isRelative := hasAny(said, indexWords) || hasAny(said, relativeWords); {
	case isRelative && (m.Means == SSB || m.Means == Biomass):
		return Match[Role]{Means: Index, Fit: min(m.Fit, Qualified)}
	case isRelative || isShare(header+" "+description):
		m.Fit = Loose
	}
	return m
}

// isAnotherQuantity reports whether the words left over rule a role out.
func isAnotherQuantity(role Role, header string, words, rest, remarks []string) bool {
	switch {
	case hasAny(rest, otherWords) || hasAny(remarks, otherWords) || hasAny(rest, metadataWords):
		return true
	case hasAny(rest, compoundWords) && role != Index:
		return true
	case len(rest) > 0 && slices.Contains(ageWords, words[len(words)-1]): // RecAge, FAge
		return true
	}
	return role == Fbar && referenceF.MatchString(header)
}

// weigh grades a name by the words that are left over, outside brackets and in them.
func weigh(role Role, rest, remarks []string) Fit {
	isPlain := func(w string) bool { return slices.Contains(plainWords, w) }
	isOfAge := func(w string) bool { return isNumber(w) || slices.Contains(ageWords, w) }
	rest = slices.DeleteFunc(slices.Clone(rest), isPlain)
	remarks = slices.DeleteFunc(slices.Clone(remarks), isPlain)

	hasAges := slices.ContainsFunc(rest, isOfAge) || slices.ContainsFunc(remarks, isOfAge)
	rest = slices.DeleteFunc(rest, isOfAge)
	remarks = slices.DeleteFunc(remarks, isOfAge)
	switch {
	case len(rest) > 0 && role != Index:
		return Loose
	case len(rest) > 0 || len(remarks) > 0:
		return Qualified
	case hasAges && role != Recruits && role != Fbar:
		return Qualified
	}
	return Exact
}

// DescribesSSB reports whether a description of a stock size is one of SSB itself.
func DescribesSSB(description string) bool {
	words := Words(description)
	if hasAny(words, indexWords) || hasAny(words, relativeWords) || strings.Contains(description, "/") {
		return false
	}
	return hasAny(words, []string{"ssb", "spawning", "spawner", "spawners"})
}

// DescribesF reports whether a description of a fishing pressure is one of F itself.
func DescribesF(description string) bool {
	if description == "FALSE" {
		return true // as R writes the letter F back, having read it as a logical
	}
	m := Column(pressureCaption.ReplaceAllString(description, ""), "")
	return m.Means == Fbar && m.Fit >= Qualified
}

// pressureCaption begins the descriptions of SAG's first years.
var pressureCaption = regexp.MustCompile(`(?i)^fishing pressure *:`)

// DescribesHarvestRate reports whether a fishing pressure is catch over the stock, and no
// ratio of two such rates.
func DescribesHarvestRate(description string) bool {
	words := Words(pressureCaption.ReplaceAllString(description, ""))
	if hasAny(words, relativeWords) || strings.Contains(description, "/") {
		return false
	}
	return hasAny(words, []string{"harvest", "exploitation", "hr"})
}

// DescribesFemales reports whether a description of SSB says that it is of females alone.
func DescribesFemales(description string) bool {
	words := Words(description)
	return hasAny(words, []string{"female", "females"}) && !hasAny(words, []string{"male", "males"})
}

// Key returns a header without its case, punctuation, units and remarks.
func Key(header string) string {
	words := Words(bracketed.ReplaceAllString(header, " "))
	if len(words) > 1 {
		isUnit := func(w string) bool { return w != "mean" && w != "total" && slices.Contains(plainWords, w) }
		words = slices.DeleteFunc(words, isUnit)
	}
	return strings.Join(words, "")
}

var (
	ageInText  = regexp.MustCompile(`(?i)(?:\b|_)age[ _.]*([0-9]{1,2})\b`)
	spanInText = regexp.MustCompile(`(?:^|[^0-9.])([0-9]{1,2}) *[-_–] *([0-9]{1,2})(?:$|[^0-9])`)
)

// Span returns the ages that a text such as "Fbar(2-4)" gives, or the zero Range.
func Span(text string) fishref.Range {
	m := spanInText.FindStringSubmatch(text)
	if m == nil {
		return fishref.Range{}
	}
	span, _ := fishref.ParseRange(m[1] + "-" + m[2]) // ages out of order are no span
	return span
}

// Age returns the age that a text such as "R(age 1)" gives, or nil.
func Age(text string) *int {
	m := ageInText.FindStringSubmatch(strings.ReplaceAll(text, "_", " "))
	if m == nil {
		return nil
	}
	age, _ := strconv.Atoi(m[1])
	return &age
}
