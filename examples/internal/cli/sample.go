package cli

import (
	"cmp"
	"errors"
	"reflect"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/sample"
)

// A Sample is the data that a program runs on when it is given none.
type Sample struct {
	Stock                    stock.Stock
	BiomassUnit, RecruitUnit string
}

// Cod is the published North Sea cod of 2012.
func Cod() (Sample, error) {
	return Sample{Stock: sample.Cod(), BiomassUnit: "thousand tonnes", RecruitUnit: "millions"}, nil
}

// CodPairs is the published North Sea cod pairs of 2001.
func CodPairs() (Sample, error) {
	pairs := sample.CodPairs()
	s := stock.Stock{Name: "North Sea cod", Paired: true}
	s.Summary.SSB = fishref.Series{Years: pairs.Years, Values: pairs.SSB}
	s.Summary.Recruits = fishref.Series{Years: pairs.Years, Values: pairs.Recruits}
	return Sample{Stock: s, BiomassUnit: "tonnes", RecruitUnit: "thousands"}, nil
}

// under returns the sample's stock under those options that need no file.
func (given Sample) under(o stock.ReadOptions) (stock.Stock, error) {
	s := given.Stock
	if !o.Fbar.IsZero() && o.Fbar != s.Fbar {
		s.Fbar = o.Fbar
		s.Summary.Fbar = fishref.Series{}
	}
	isOtherAge := o.RecruitAge != nil && s.RecruitAge != nil && *o.RecruitAge != *s.RecruitAge
	s.RecruitAge = cmp.Or(o.RecruitAge, s.RecruitAge)

	applied := stock.ReadOptions{Fbar: o.Fbar, RecruitAge: o.RecruitAge}
	if isOtherAge || !reflect.DeepEqual(o, applied) {
		return stock.Stock{}, errors.New("the flags for reading files need a PATH")
	}
	return s, nil
}
