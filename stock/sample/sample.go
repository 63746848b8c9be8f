package sample

import (
	"embed"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

//go:embed *.csv *.sen *.sum
var files embed.FS

// read cannot fail on the embedded files, as the tests show.
func read(file, name string, o stock.ReadOptions) stock.Stock {
	s, _ := stock.ReadFS(files, file, o)
	s.Name = name
	s.Notes = nil
	return s
}

func pairs(file string) srr.Data {
	d, _, _ := read(file, "", stock.ReadOptions{}).Pairs(stock.PairOptions{})
	return d
}

// Cod returns North Sea cod, 1963-2011, with one year of vectors at age and
// their CVs. SSB is in thousand tonnes and recruits in millions at age 1.
// Source: ICES (2013), Report of the Working Group on Methods of Fish Stock
// Assessments, annex 7, table A7.1.2.
func Cod() stock.Stock {
	return read("north-sea-cod-2012.sen", "North Sea cod", stock.ReadOptions{
		FBeforeSpawning: fishref.Defined(0),
		MBeforeSpawning: fishref.Defined(0),
	})
}

// Herring returns North Sea herring, 1948-2011, with one year of vectors at age
// and their CVs, but no numbers at age. SSB is in tonnes and recruits in
// thousands at age 0. Source: as for [Cod], table A7.1.1.
func Herring() stock.Stock {
	twoThirds := fishref.Defined(2.0 / 3)
	s := read("north-sea-herring-2012-at-age.csv", "North Sea herring", stock.ReadOptions{
		Fbar:            fishref.Range{First: 2, Last: 6},
		FBeforeSpawning: twoThirds,
		MBeforeSpawning: twoThirds,
	})
	s.Summary = read("north-sea-herring-2012-summary.csv", "", stock.ReadOptions{}).Summary

	// The file of vectors has no year, and they stand for the summary's last.
	last := s.Summary.SSB.Span().Last
	tables := []*stock.Table{
		&s.F, &s.M, &s.Maturity, &s.StockWeight,
		&s.FBeforeSpawning, &s.MBeforeSpawning,
		&s.Landings.F, &s.Landings.Weight,
	}
	for _, t := range tables {
		t.Years = fishref.Range{First: last, Last: last}
	}
	return s
}

// CodPairs returns North Sea cod, year classes 1963-1999, in tonnes and
// thousands. Source: O'Brien, Kell and Smith (2003), ICES CM 2003/Y:10, table
// 3.1.2.1.
func CodPairs() srr.Data { return pairs("north-sea-cod-2001.csv") }

// SaithePairs returns Northeast Arctic saithe, year classes 1960-1998, in tonnes
// and thousands. Source: ICES Study Group on the Further Development of the
// Precautionary Approach, December 2002, annex 2.
func SaithePairs() srr.Data { return pairs("northeast-arctic-saithe-2001.csv") }

// HakePairs returns northern hake, year classes 1978-2000, in tonnes and
// thousands. Source: as for [SaithePairs], annex 5.
func HakePairs() srr.Data { return pairs("northern-hake-2001.csv") }

// Lobster returns twelve indicators of Gulf of Maine lobster, 1982-2003, in its
// Columns. Source: Atlantic States Marine Fisheries Commission (2008), its
// report on reference points, table 3.
func Lobster() stock.Stock {
	return read("gulf-of-maine-lobster-indicators.csv", "Gulf of Maine lobster", stock.ReadOptions{})
}
