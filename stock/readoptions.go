package stock

import (
	"cmp"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/check"
)

// ColumnNames are the headers of a yearly table's columns, where they are not
// the usual ones.
type ColumnNames struct {
	Year, Recruits, SSB, Biomass, Fbar, Catch, Landings, Discards, Bycatch, Index string
}

// A NamedFile says which file of a set holds a quantity.
type NamedFile struct {
	Quantity Quantity
	Name     string
}

// ReadOptions supply what a format lacks. Each overrides what the files say.
type ReadOptions struct {
	Fbar fishref.Range
	// RecruitAge is the age of the recruits, as in new(1). Younger ages in the
	// tables are dropped.
	RecruitAge *int
	// Paired says that each recruitment in a table already stands beside the SSB
	// that spawned it.
	Paired bool
	// FBeforeSpawning, MBeforeSpawning and M apply to all ages and years.
	FBeforeSpawning, MBeforeSpawning, M fishref.Value
	// WeightScale multiplies all weights at age, as 0.001 does from grams to kg.
	WeightScale float64
	// PlusAge collapses older ages into a plus group at that age. NoPlusGroup
	// says that the last age is a true age; by default it is a plus group.
	PlusAge     int
	NoPlusGroup bool
	// LastYear drops all later years.
	LastYear int
	// Iteration chooses among those of an FLR file, from 1.
	Iteration int
	// Assessment chooses among the AssessmentKey values of a SAG download.
	Assessment string
	// Quantity says what a file with one table holds, if its name does not.
	Quantity Quantity
	// Files name files in the set's folder, such as its F and N.
	Files   []NamedFile
	Columns ColumnNames
	// Decimal is "." or ",", for a file whose numbers could be read either way.
	Decimal string
}

func (o *ReadOptions) validate() error {
	if o.Decimal != "" && o.Decimal != "." && o.Decimal != "," {
		return check.Invalid(`Decimal is %q; it must be "." or ","`, o.Decimal)
	}
	if _, ok := quantityNamed(string(o.Quantity)); !ok && o.Quantity != "" {
		return check.Invalid("Quantity is %q, which is no FLR slot or TAF table", o.Quantity)
	}
	return cmp.Or(check.Optional("FBeforeSpawning", o.FBeforeSpawning, check.Fraction), check.Optional("MBeforeSpawning", o.MBeforeSpawning, check.Fraction),
		check.Optional("M", o.M, check.NonNegative), check.Default("WeightScale", &o.WeightScale, 1, check.Positive),
		check.Between("PlusAge", o.PlusAge, 0, check.MaxAges), check.Between("Iteration", o.Iteration, 0, check.MaxReplicates),
		check.Between("LastYear", o.LastYear, 0, check.MaxYear))
}
