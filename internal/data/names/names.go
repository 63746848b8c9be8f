// Package names works out what a header or a file name means. It weighs the whole
// name: a word that is left over makes a match less sure, or rules it out.
package names

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
)

// A Fit says how well a name fits a meaning. A greater Fit is a surer one.
type Fit int

// The fits.
const (
	None Fit = iota
	// Loose names have other words too, as "Official landings" does. They are never
	// taken unasked.
	Loose
	// Qualified names have a remark or a prefix, as "Catch (foreign)" and "cod_cn" do.
	Qualified
	// Exact names have nothing more than units or ages.
	Exact
)

// A Match is what a name means, and how surely.
type Match[T comparable] struct {
	Means T
	Fit   Fit
	// Rank is the place of the name among those with that meaning, the surest first.
	Rank int
}

// Compare orders matches, the surest first. Only exact ones are told apart by rank.
func Compare[T comparable](a, b Match[T]) int {
	if a.Fit != b.Fit || a.Fit != Exact {
		return cmp.Compare(b.Fit, a.Fit)
	}
	return cmp.Compare(a.Rank, b.Rank)
}

// Squash keeps a name's letters and digits, in lower case.
func Squash(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// longestAbbreviation is the length of names such as "cn", which other words may spell by chance.
const longestAbbreviation = 2

// mostWords is more than any header or file name has. Longer text is a sentence.
const mostWords = 24

// Words splits a name at punctuation, at capitals and at digits, in lower case.
func Words(name string) []string {
	var words []string
	for _, part := range strings.FieldsFunc(name, isPunctuation) {
		runes := []rune(part)
		from := 0
		for i := 1; i <= len(runes); i++ {
			if i == len(runes) || startsWord(runes, i) {
				words = append(words, strings.ToLower(string(runes[from:i])))
				from = i
			}
		}
	}
	return words
}

func isPunctuation(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }

func startsWord(runes []rune, i int) bool {
	before, here := runes[i-1], runes[i]
	if unicode.IsDigit(before) != unicode.IsDigit(here) {
		return true
	}
	beforeLowerCase := i+1 < len(runes) && unicode.IsLower(runes[i+1])
	return unicode.IsUpper(here) && (unicode.IsLower(before) || beforeLowerCase)
}

// A term is a meaning and its names, squashed, the surest first.
type term[T comparable] struct {
	means T
	names []string
}

// A run is some neighbouring words that spell one of a term's names.
type run[T comparable] struct {
	means    T
	rank     int
	from, to int
	letters  int
}

// runs returns each run in the words that lies within no other, the longest first.
func runs[T comparable](words []string, terms []term[T]) []run[T] {
	if len(words) > mostWords {
		return nil
	}
	var all []run[T]
	reached := 0
	for from := range words {
		for to := len(words); to > max(from, reached); to-- {
			spelt := strings.Join(words[from:to], "")
			i := slices.IndexFunc(terms, func(t term[T]) bool { return slices.Contains(t.names, spelt) })
			if i >= 0 {
				rank := slices.Index(terms[i].names, spelt)
				all = append(all, run[T]{means: terms[i].means, rank: rank, from: from, to: to, letters: len(spelt)})
				reached = to
			}
		}
	}
	slices.SortStableFunc(all, func(a, b run[T]) int { return cmp.Compare(b.letters, a.letters) })
	return all
}

// rest returns the words outside the run.
func (r run[T]) rest(words []string) []string { return slices.Concat(words[:r.from], words[r.to:]) }

func hasAny(words, wanted []string) bool {
	return slices.ContainsFunc(words, func(w string) bool { return slices.Contains(wanted, w) })
}

func isNumber(word string) bool { return strings.Trim(word, "0123456789") == "" }
