package stock_test

import (
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/stock"
)

// twoYearsOfLengths is what each layout below holds.
func twoYearsOfLengths(first int) []stock.LengthFrequency {
	return []stock.LengthFrequency{
		{Year: first, Lengths: []float64{20, 30}, Numbers: []float64{2, 1}},
		{Year: first + 1, Lengths: []float64{30}, Numbers: []float64{2}},
	}
}

func TestLengthTablesThatNeedNoHint(t *testing.T) {
	for name, text := range map[string]string{
		"lengths last":            "2001,2002,Length\n2,,20\n1,2,30\n",
		"lengths between years":   "2001,Length,2002\n2,20,\n1,30,2\n",
		"mean lengths last":       "2001,2002,MeanLength\n2,,20\n1,2,30\n",
		"a header of midpoints":   "midpoint,2001,2002\n20,2,\n30,1,2\n",
		"years as R writes them":  "X2002,X2001,Length\nNA,2,20\n2,1,30\n",
		"lengths with their unit": "Length (cm),2001,2002\n20,2,\n30,1,2\n",
	} {
		t.Run(name, func(t *testing.T) {
			require.Equal(t, twoYearsOfLengths(2001), readText(t, "data.csv", text, stock.ReadOptions{}).Lengths)
		})
	}
}

func TestFilesThatAreKnownToHoldLengths(t *testing.T) {
	cases := []struct {
		name, text string
		firstYear  int
	}{
		{name: "fish by year", text: "2001,2002\n20,30\n30,30\n20,\n", firstYear: 2001},
		{name: "fish under a title", text: "Port sampling\n2001;2002\n20;30\n30;30,0\n20;NA\n", firstYear: 2001},
		{name: "fish with R's row names", text: ",X2001,X2002\n1,20,30\n2,30,30\n3,20,NA\n", firstYear: 2001},
		{name: "fish padded with zeros", text: "2001,2002\n20,30\n30,30\n20,0\n", firstYear: 2001},
		{name: "fish with no header", text: "20,30\n30,30\n20,\n", firstYear: 1},
		{name: "fish in numbered columns", text: "V1,V2\n20,30\n30,30\n20,\n", firstYear: 1},
		{name: "a row for each fish", text: "Year,TL\n2001,20\n2002,30\n2001,30\n2001,20\n2002,30\n", firstYear: 2001},
		{
			name:      "fish with their weights",
			text:      "Year,length_cm,Weight\n2001,20,8\n2001,30,27\n2001,20,9\n2002,30,25\n2002,NA,4\n2002,30,28\n",
			firstYear: 2001,
		},
		{name: "classes with no header", text: "20,2,\n30,1,2\n", firstYear: 1},
		{name: "classes under a blank", text: ",2001,2002\n20,2,\n30,1,2\n", firstYear: 2001},
		{name: "classes under any word", text: "Talla,2001,2002\n20,2,\n30,1,2\n", firstYear: 2001},
		{name: "classes across", text: "Year,L20,L30\n2002,,2\n2001,2,1\n", firstYear: 2001},
		{name: "an unusual count", text: "Year,Length,Raised\n2001,20,2\n2001,30,1\n2002,30,2\n", firstYear: 2001},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			want := twoYearsOfLengths(c.firstYear)
			require.Equal(t, want, readText(t, "data.csv", c.text, stock.ReadOptions{Lengths: true}).Lengths)
		})
	}
}

func TestOneColumnOfLengthsIsYearZero(t *testing.T) {
	for name, text := range map[string]string{
		"no header": "20\n30\n20\n",
		"a header":  "Length\n20\n30\n20\n",
		"classes":   "20,2\n30,1\n",
	} {
		t.Run(name, func(t *testing.T) {
			s := readText(t, "data.csv", text, stock.ReadOptions{Lengths: true})
			require.Equal(t, twoYearsOfLengths(0)[:1], s.Lengths)
			require.Contains(t, conformance.NoteText(s.Notes), "year 0")
		})
	}
}

func TestANameCanSayThatAFileHoldsLengths(t *testing.T) {
	const text = "2001,2002\n20,30\n30,30\n20,\n"
	require.Equal(t, twoYearsOfLengths(2001), readText(t, "LRaw.csv", text, stock.ReadOptions{}).Lengths)

	folder := fstest.MapFS{
		"LRaw.csv":  {Data: []byte(text)},
		"catch.csv": {Data: []byte("Year,Catch\n2001,5\n2002,6\n")},
	}
	_, err := stock.ReadFS(folder, ".", stock.ReadOptions{})
	require.ErrorContains(t, err, "the header has only years", "in a folder it may be anything")
}

func TestAHeaderCanNameLowerEdges(t *testing.T) {
	for _, header := range []string{"LngtClass", "lower", "Length (lower edge)"} {
		t.Run(header, func(t *testing.T) {
			s := readText(t, "data.csv", header+",2001\n20,2\n30,1\n", stock.ReadOptions{Lengths: true})
			require.True(t, s.Lengths[0].LowerEdges)
		})
	}
}

func TestDoubtfulLengthFilesAreRefused(t *testing.T) {
	for want, text := range map[string]string{
		"no fish has a length of 0":     "30,0\n20,5\n40,2\n",
		"the first column has years":    "2001,20,5\n2001,30,2\n",
		"not every cell is a year":      "2001,,2003\n20,30,40\n",
		"two columns are headed 2001":   "2001,2001\n20,30\n",
		"could each be the count":       "Length,Male,Female\n20,1,2\n30,3,4\n",
		"but has no counts":             "Length\n10\n12\n14\n16\n18\n",
		`"40-60" is a range`:            "Length,2001\n20,5\n30,4\n40-60,2\n",
		`">40" is a range`:              "Length,2001\n20,5\n30,4\n>40,2\n",
		"the length is negative":        "2001\n20\n-7\n",
		`"big" is not a number`:         "2001\n20\nbig\n25\n",
		"a number may hold a separator": "2001,2002\n20,30\n20,5,30\n21,31\n",
	} {
		t.Run(want, func(t *testing.T) {
			_, err := stock.Read(strings.NewReader(text), "data.csv", stock.ReadOptions{Lengths: true})
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, want)
		})
	}
}

func TestLengthsIsNotedWhereThereAreNone(t *testing.T) {
	s := readText(t, "data.csv", "Year,Catch,MeanLength\n2001,5,30\n2002,6,31\n", stock.ReadOptions{Lengths: true})
	require.Empty(t, s.Lengths)
	require.Contains(t, conformance.NoteText(s.Notes), "Lengths is not used")
}

func TestEveryRealLengthFileReads(t *testing.T) {
	files, err := filepath.Glob(filepath.Join(conformance.Path(t, "assessments", "lengths"), "*", "*.csv"))
	require.NoError(t, err)
	require.NotEmpty(t, files)
	for _, file := range files {
		t.Run(filepath.Base(file), func(t *testing.T) {
			unaided, err := stock.Open(file, stock.ReadOptions{})
			require.NoError(t, err)
			require.NotEmpty(t, unaided.Lengths)
			told, err := stock.Open(file, stock.ReadOptions{Lengths: true})
			require.NoError(t, err)
			require.Equal(t, unaided.Lengths, told.Lengths)
		})
	}
}

func TestRealSingleFishAreAllCounted(t *testing.T) {
	s := openRealSet(t, "lengths/lbspr/LRaw_MultiYrHead.csv", stock.ReadOptions{})
	var counts []float64
	for _, f := range s.Lengths {
		counts = append(counts, floats.Sum(f.Numbers))
	}
	// R's read.csv finds so many values in each column.
	require.Equal(t, []float64{654, 439, 715, 632, 536, 685}, counts)
}
