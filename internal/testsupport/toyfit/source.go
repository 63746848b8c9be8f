package toyfit

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A Source is a nested list of R's, as the text of each item by its path, "data$years".
// A path that ends in "@name" is an attribute of the list before it.
type Source map[string]string

// String writes one item to a line, in order of name.
func (s Source) String() string {
	lists := map[string]Source{}
	items := map[string]string{}
	var attributes string
	for _, path := range slices.Sorted(maps.Keys(s)) {
		at := strings.IndexAny(path, "$@")
		switch {
		case at < 0:
			items[path] = s[path]
		case at == 0:
			attributes += ", " + path[1:] + " = " + s[path]
		default:
			if lists[path[:at]] == nil {
				lists[path[:at]] = Source{}
			}
			lists[path[:at]][strings.TrimPrefix(path[at:], "$")] = s[path]
		}
	}
	for name, list := range lists {
		items[name] = list.String()
	}
	var lines []string
	for _, name := range slices.Sorted(maps.Keys(items)) {
		lines = append(lines, "\n"+name+" = "+items[name])
	}
	return "structure(list(" + strings.Join(lines, ",") + ")" + attributes + ")"
}

// Remove takes out all whose paths start so.
func (s Source) Remove(prefixes ...string) {
	for _, prefix := range prefixes {
		maps.DeleteFunc(s, func(path, _ string) bool { return strings.HasPrefix(path, prefix) })
	}
}

// Numbers writes a vector, to the seven figures that ADMB2R prints.
func Numbers(xs ...float64) string {
	var words []string
	for _, x := range xs {
		word := strconv.FormatFloat(x, 'g', 7, 64)
		if math.IsNaN(x) {
			word = "NA"
		}
		words = append(words, word)
	}
	if len(words) == 1 {
		return words[0]
	}
	return "c(" + strings.Join(words, ", ") + ")"
}

// Each returns the values of a function from 0 up to a count.
func Each(count int, value func(i int) float64) []float64 {
	xs := make([]float64, count)
	for i := range xs {
		xs[i] = value(i)
	}
	return xs
}

// Yearly writes a vector by year.
func Yearly(value func(y int) float64) string { return Numbers(Each(Years, value)...) }

// Elements returns those of an array, with the first index varying fastest.
func Elements(dims []int, value func(index []int) float64) []float64 {
	size := 1
	for _, n := range dims {
		size *= n
	}
	return Each(size, func(i int) float64 {
		index := make([]int, len(dims))
		for d, n := range dims {
			index[d] = i % n
			i /= n
		}
		return value(index)
	})
}

// Array writes one that has no labels.
func Array(dims []int, value func(index []int) float64) string {
	sizes := Each(len(dims), func(d int) float64 { return float64(dims[d]) })
	return fmt.Sprintf("structure(%s, .Dim = %s)", Numbers(Elements(dims, value)...), Numbers(sizes...))
}

// Matrix writes some years of a grid, with years down and no labels.
func Matrix(years int, g Grid) string {
	return Array([]int{years, Ages}, func(i []int) float64 { return g(i[0], i[1]) })
}

// Labelled is [Matrix] with its years and ages.
func Labelled(years int, g Grid) string {
	return fmt.Sprintf("%s, .Dimnames = list(%d:%d, 1:%d))",
		strings.TrimSuffix(Matrix(years, g), ")"), FirstYear, FirstYear+years-1, Ages)
}

// A Reported is a quantity in TMB's report, each element of which has the same standard deviation.
type Reported struct {
	Name string
	Logs []float64
	SD   float64
}

// Logs returns a quantity by year.
func Logs(name string, sd float64, value func(y int) float64) Reported {
	return Reported{Name: name, SD: sd, Logs: Each(Years, func(y int) float64 { return math.Log(value(y)) })}
}

// SetReport writes the quantities as the list sdrep.
func (s Source) SetReport(quantities ...Reported) {
	var labels []string
	var values, sd []float64
	for _, q := range quantities {
		labels = append(labels, slices.Repeat([]string{strconv.Quote(q.Name)}, len(q.Logs))...)
		values = append(values, q.Logs...)
		sd = append(sd, slices.Repeat([]float64{q.SD}, len(q.Logs))...)
	}
	s["sdrep$value"] = fmt.Sprintf("structure(%s, .Names = c(%s))", Numbers(values...), strings.Join(labels, ", "))
	s["sdrep$sd"] = Numbers(sd...)
}
