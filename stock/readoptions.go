package stock

import (
	"cmp"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/reconcile"
	"github.com/fishref/fishref/internal/files/set"
	"github.com/fishref/fishref/internal/files/textfile"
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

// ReadOptions supply what a format lacks. Each overrides what the files say, and
// one that the files have no use for gets a note.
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
	// Iteration chooses among those of an FLR file or an FLStock, from 1. The others are
	// then not read; [OpenIterations] reads them all.
	Iteration int
	// Assessment chooses among several in a file or a folder, by a name that [List] gives.
	// A SAG download's may also be chosen by stock, and a file of a folder by its path there.
	Assessment string
	// Quantity says what a file with one table holds, if its name does not.
	Quantity Quantity
	// Lengths says that the file holds lengths. It may then have no header, or list single
	// fish, and a header such as LngtClass is taken to name lower edges.
	Lengths bool
	// Files name files in the set's folder, such as its F and N.
	Files   []NamedFile
	Columns ColumnNames
	// Decimal is "." or ",", for a file whose numbers could be read either way.
	Decimal string
	// Workbooks lets Excel workbooks be read: set it to workbook.Reader{}. Sheet chooses
	// one of their sheets by name; if it is empty, Assessment may.
	Workbooks WorkbookReader `json:"-"`
	Sheet     string
}

func (c ColumnNames) byRole() map[names.Role]string {
	return map[names.Role]string{
		names.Recruits: c.Recruits,
		names.SSB:      c.SSB,
		names.Biomass:  c.Biomass,
		names.Fbar:     c.Fbar,
		names.Catch:    c.Catch,
		names.Landings: c.Landings,
		names.Discards: c.Discards,
		names.Bycatch:  c.Bycatch,
		names.Index:    c.Index,
	}
}

func (o ReadOptions) validate() error {
	if o.Decimal != "" && o.Decimal != "." && o.Decimal != "," {
		return check.Invalid(`Decimal is %q; it must be "." or ","`, o.Decimal)
	}
	return cmp.Or(
		check.Optional("FBeforeSpawning", o.FBeforeSpawning, check.Fraction),
		check.Optional("MBeforeSpawning", o.MBeforeSpawning, check.Fraction),
		check.Optional("M", o.M, check.NonNegative),
		check.Default("WeightScale", &o.WeightScale, 1, check.Positive),
		check.Between("PlusAge", o.PlusAge, 0, check.MaxAges),
		check.Between("Iteration", o.Iteration, 0, check.MaxReplicates),
		check.Between("LastYear", o.LastYear, 0, check.MaxYear),
	)
}

// reader checks the options, and returns a reader under them.
func (o ReadOptions) reader() (*set.Reader, error) {
	if err := o.validate(); err != nil {
		return nil, err
	}
	r := &set.Reader{
		Decimal:   textfile.Decimal(o.Decimal),
		Workbooks: sheetsBy(o.Workbooks),
		Stored:    decodeStored,
		Request: found.Request{
			Iteration:  o.Iteration,
			Assessment: o.Assessment,
			Sheet:      o.Sheet,
			YearColumn: o.Columns.Year,
			Columns:    o.Columns.byRole(),
			Lengths:    o.Lengths,
			KnowsFbar:  !o.Fbar.IsZero(),
		},
	}
	if o.Quantity != "" {
		var known bool
		r.Request.Quantity, known = names.Slot(string(o.Quantity))
		if !known {
			return nil, check.Invalid("Quantity is %q, which is no FLR slot or TAF table", o.Quantity)
		}
	}
	for _, f := range o.Files {
		slot, known := names.Slot(string(f.Quantity))
		if !known {
			return nil, check.Invalid("Files names %s as %q, which is no FLR slot or TAF table", f.Name, f.Quantity)
		}
		isRepeat := slices.ContainsFunc(r.Files, func(earlier set.NamedFile) bool { return earlier.Quantity == slot })
		if isRepeat && slot != names.SurveyIndex {
			return nil, check.Invalid("Files names more than one file as %s", slot)
		}
		r.Files = append(r.Files, set.NamedFile{Quantity: slot, Name: f.Name})
	}
	return r, nil
}

// reconcile makes a stock of what a reader found under a request.
func (o ReadOptions) reconcile(
	content found.Content, name string, asked found.Request, harvest *reconcile.Harvest,
) (Stock, error) {
	s, err := reconcile.Stock(content, name, reconcile.Options{
		Request:         asked,
		Fbar:            o.Fbar,
		RecruitAge:      o.RecruitAge,
		Paired:          o.Paired,
		FBeforeSpawning: o.FBeforeSpawning,
		MBeforeSpawning: o.MBeforeSpawning,
		M:               o.M,
		WeightScale:     o.WeightScale,
		PlusAge:         o.PlusAge,
		NoPlusGroup:     o.NoPlusGroup,
		LastYear:        o.LastYear,
		Harvest:         harvest,
	})
	return stockOf(s), err
}
