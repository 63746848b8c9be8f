package names

import (
	"path"
	"slices"
	"strings"
)

// abbreviations are how WHAM and frasyr name their estimates. MAA is not among them, as it
// is M to the one and maturity to the other.
var abbreviations = map[string]Quantity{"naa": Numbers, "faa": Mortality}

// Table is [File] for a whole path. An R file, an object in one and a sheet may also be
// called NAA or FAA; a text file may not, so that a folder of those reads as it always has.
func Table(name string) Match[Quantity] {
	stem := Stem(name)
	m := File(stem)
	_, isObject := objectStem(name)
	isRFile := slices.Contains([]string{".rds", ".rda", ".rdata"}, strings.ToLower(path.Ext(name)))
	isText := !isObject && !isRFile && !IsSheet(name)
	if m.Fit != None || isText {
		return m
	}

	// It is weighed as if it were spelt out, so that NAA_sd is no table of numbers.
	words := Words(stem)
	for i, word := range words {
		if q, ok := abbreviations[word]; ok {
			words[i], _ = TAFName(q)
		}
	}
	isFiller := func(word string) bool { return word == "table" || word == "tot" || word == "total" }
	return File(strings.Join(slices.DeleteFunc(words, isFiller), "_"))
}
