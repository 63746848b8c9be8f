package stock

import (
	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/stock/reported"
)

// A Stock is whatever is known of a stock. Any part may be empty; a conversion
// says what it lacks.
type Stock struct {
	Name string `json:"name"`
	// Format is that of the file that the stock was read from.
	Format Format `json:"format,omitempty"`
	// Fbar is the ages over which F is averaged.
	Fbar fishref.Range `json:"fbar"`
	// PlusGroup says that the last age holds all older fish too.
	PlusGroup bool `json:"plus_group"`
	// RecruitAge is the age of the recruits. If nil, it is the first age of the
	// tables; with no tables it is unknown.
	RecruitAge *int `json:"recruit_age"`
	// Paired says that Summary.Recruits stand in the year that spawned them,
	// and not in the year that they reach RecruitAge.
	Paired bool `json:"paired"`

	// N is numbers at the start of the year, and F total fishing mortality.
	N               Table `json:"n,omitzero"`
	F               Table `json:"f,omitzero"`
	M               Table `json:"m,omitzero"`
	Maturity        Table `json:"maturity,omitzero"`
	StockWeight     Table `json:"stock_weight,omitzero"`
	FBeforeSpawning Table `json:"f_before_spawning,omitzero"`
	MBeforeSpawning Table `json:"m_before_spawning,omitzero"`
	// Catch is the total of Landings, Discards and Bycatch.
	Catch    Removals `json:"catch"`
	Landings Removals `json:"landings"`
	Discards Removals `json:"discards"`
	Bycatch  Removals `json:"bycatch"`
	Surveys  []Survey `json:"surveys,omitempty"`
	// Sexes keep apart what the tables above join, where a file has two sexes or
	// several fleets.
	Sexes []Sex `json:"sexes,omitempty"`

	// Summary holds the yearly series as published. [Stock.History] adds those
	// that follow from the tables.
	Summary Summary `json:"summary"`
	// Columns holds every numeric column of a yearly table, under its header.
	Columns []Column          `json:"columns,omitempty"`
	Lengths []LengthFrequency `json:"lengths,omitempty"`
	// CV and NumbersCV are the precision of the vectors at age and of the last
	// year's N, where the file gives it.
	CV        perrecruit.CV `json:"cv"`
	NumbersCV []float64     `json:"numbers_cv,omitempty"`
	// Reported is what the file says of its own reference points and uncertainty.
	Reported reported.Results `json:"reported,omitzero"`
	// Notes say what the reader assumed, inferred or left out.
	Notes fishref.Notes `json:"notes"`
}

// Removals are one part of the catch.
type Removals struct {
	Numbers Table `json:"numbers,omitzero"`
	Weight  Table `json:"weight,omitzero"`
	// F is this part's fishing mortality. Without it, the stock's F is split in
	// proportion to Numbers. It is not used in Stock.Catch.
	F Table `json:"f,omitzero"`
}

// A Survey is an index of numbers at age, per unit of effort.
type Survey struct {
	Name  string `json:"name"`
	Index Table  `json:"index"`
	// Start and End are fractions of the year. Not every format gives them.
	Start fishref.Value `json:"start"`
	End   fishref.Value `json:"end"`
}

// A Summary is a stock's yearly series.
type Summary struct {
	Recruits fishref.Series `json:"recruits"`
	SSB      fishref.Series `json:"ssb"`
	Biomass  fishref.Series `json:"biomass"`
	Fbar     fishref.Series `json:"fbar"`
	Catch    fishref.Series `json:"catch"`
	Landings fishref.Series `json:"landings"`
	Discards fishref.Series `json:"discards"`
	Bycatch  fishref.Series `json:"bycatch"`
	// Index is a biomass index, such as a survey or catch per unit effort.
	Index fishref.Series `json:"index"`
}

// A Column is a named series.
type Column struct {
	Name   string         `json:"name"`
	Series fishref.Series `json:"series"`
}

// A LengthFrequency is one year's catch by length class, in ascending order.
type LengthFrequency struct {
	Year    int       `json:"year"`
	Lengths []float64 `json:"lengths"`
	Numbers []float64 `json:"numbers"`
	// LowerEdges says that the file names each length as the lower edge of its class.
	LowerEdges bool `json:"lower_edges,omitempty"`
}

// Column returns the column with a header, whatever its case and punctuation.
func (s Stock) Column(name string) (fishref.Series, error) {
	var alike, exact []Column
	for _, c := range s.Columns {
		if names.Squash(c.Name) == names.Squash(name) {
			alike = append(alike, c)
		}
		if c.Name == name {
			exact = append(exact, c)
		}
	}
	if len(exact) == 1 {
		return exact[0].Series.Clone(), nil
	}
	headers := stats.Map(s.Columns, func(c Column) string { return c.Name })
	if len(alike) == 0 {
		return fishref.Series{}, check.Invalid("no column is called %q; the columns are %q", name, headers)
	}
	if len(alike) > 1 {
		return fishref.Series{}, check.Invalid("%d columns are called %q; the columns are %q",
			len(alike), name, headers)
	}
	return alike[0].Series.Clone(), nil
}

// Clone returns a copy that shares no memory with the original.
func (s Stock) Clone() Stock { return stockOf(s.assessed().Clone()) }

// Ages returns the ages of the assessment: those of N, or else of the first of
// F, catch numbers, landed numbers and M that the stock has.
func (s Stock) Ages() fishref.Range { return s.assessed().Ages() }

// Validate returns the first fault in the stock, naming quantity, age and year.
// Missing values are no fault until a conversion needs them.
func (s Stock) Validate() error { return s.assessed().Validate() }

// Until returns a copy of the stock without the years after last.
func (s Stock) Until(last int) Stock { return stockOf(s.assessed().Until(last)) }

// History returns the Summary, with each series that it lacks worked out from
// the tables where they allow. Zeros that only pad the data are left out.
//
// SSB is that of the fish that a schedule counts. It leaves out any that are
// mature at age 0, or younger than the recruits, and so may be below the published.
// Where SSB is fecundity, the tables give no biomass.
func (s Stock) History() (Summary, error) {
	history, err := s.assessed().History()
	return Summary(history), err
}

// WithPlusGroup returns a copy with all fish of an age and older in one
// group. Numbers are added. Each catch weight is averaged by its own numbers,
// maturity by biomass, and all else by N, so that catch and biomass are kept.
// Where N has no such ages, catch numbers stand in for it, with a note.
// Sexes, fleets and draws are collapsed likewise, and a covariance by the delta method.
func (s Stock) WithPlusGroup(age int) (Stock, error) {
	collapsed, err := s.assessed().WithPlusGroup(age)
	return stockOf(collapsed), err
}
