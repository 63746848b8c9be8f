package names

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"
)

// A Unit is what a header says that its numbers are in. The zero Unit says nothing.
type Unit struct {
	// Size is in tonnes if IsMass, and is otherwise a multiple such as 1000. It is zero if none is stated.
	Size   float64
	IsMass bool
	// Rest has the other words, which may be a unit such as days, or only a remark.
	Rest string
	// Per is what a rate is for, as in "1000 hooks".
	Per string
}

var (
	multiples = map[string]float64{
		"fish": 1, "individuals": 1, "ind": 1, "number": 1, "numbers": 1, "n": 1, "no": 1,
		"%": 0.01, "percent": 0.01, "hundreds": 100,
		"thousand": 1e3, "thousands": 1e3, "000": 1e3, "1000": 1e3, "10^3": 1e3, "10³": 1e3, "1e3": 1e3,
		"million": 1e6, "millions": 1e6, "1000000": 1e6, "10^6": 1e6, "10⁶": 1e6, "1e6": 1e6,
		"billion": 1e9, "billions": 1e9, "10^9": 1e9, "10⁹": 1e9, "1e9": 1e9,
	}
	tonnesIn = map[string]float64{
		"g": 1e-6, "gram": 1e-6, "grams": 1e-6, "grammes": 1e-6,
		"kg": 1e-3, "kgs": 1e-3, "kilos": 1e-3, "kilogram": 1e-3, "kilograms": 1e-3,
		"lb": 0.00045359237, "lbs": 0.00045359237,
		"t": 1, "mt": 1, "ton": 1, "tons": 1, "tonne": 1, "tonnes": 1, "kt": 1e3, "kilotonnes": 1e3,
	}
	unitSynonyms = map[string]string{"h": "hour", "hr": "hour", "d": "day", "€": "eur", "euro": "eur", "haul": "tow"}

	unitWord = regexp.MustCompile(`1e[0-9]+|10\^[0-9]+|[0-9][0-9³⁶⁹]*|\pL+|[%/\p{Sc}]`)
	// notOfUnit matches years, and times such as t+1.
	notOfUnit = regexp.MustCompile(`\b(?:19|20)[0-9]{2}\b|\bt *[-+] *[0-9]\b|\b(?:in|of)\b|\b1 */`)
)

// UnitOf returns the unit in a header's brackets, or in words such as the last of "landings_kg".
func UnitOf(header string) Unit {
	stated := bracketed.FindAllString(header, -1)
	isPlainUnit := func(w string) bool { return slices.Contains(plainWords, w) && multiples[w]+tonnesIn[w] > 0 }
	outside := slices.DeleteFunc(Words(bracketed.ReplaceAllString(header, " ")), func(w string) bool {
		return !isPlainUnit(w)
	})
	return ParseUnit(strings.Join(slices.Concat(outside, stated), " "))
}

// ParseUnit reads a text that is all unit, such as "1000 kW days".
func ParseUnit(text string) Unit {
	text = notOfUnit.ReplaceAllStringFunc(strings.ToLower(text), func(match string) string {
		if strings.HasSuffix(match, "/") {
			return "/"
		}
		return " "
	})
	words := unitWord.FindAllString(text, -1)
	var u Unit
	for i, word := range words {
		switch {
		case word == "/" || word == "per":
			u.Per = strings.Join(words[i+1:], " ")
			return u
		case word == "x": // as in x1000
		case multiples[word] > 0:
			u.Size = u.size() * multiples[word]
		case tonnesIn[word] > 0:
			u.Size = u.size() * tonnesIn[word]
			u.IsMass = true
		default:
			singular := strings.TrimSuffix(word, "s")
			u.Rest += cmp.Or(unitSynonyms[singular], singular)
		}
	}
	return u
}

func (u Unit) size() float64 { return cmp.Or(u.Size, 1) }

// Bare returns the unit without the words that may be only a remark.
func (u Unit) Bare() Unit {
	u.Rest = ""
	return u
}

// Agrees reports whether two units are the same, however they are spelt. What a rate
// is for counts only if both say.
func (u Unit) Agrees(other Unit) bool {
	const rounding = 1e-9
	if u.Per != "" && other.Per != "" && !ParseUnit(u.Per).Agrees(ParseUnit(other.Per)) {
		return false
	}
	return u.IsMass == other.IsMass && u.Rest == other.Rest && math.Abs(u.size()/other.size()-1) < rounding
}
