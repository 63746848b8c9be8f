package stock_test

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/stock"
)

const steadyZ = toy.SteadyF + toy.SteadyM

// steadySSB is all of the toy.Steady stock but its recruits.
var steadySSB = toy.SteadyRecruits * math.Exp(-steadyZ) / (1 - math.Exp(-steadyZ))

// requireSteady holds what a stock gives to the closed forms of toy.Steady.
func requireSteady(t *testing.T, s stock.Stock) {
	t.Helper()
	schedule, _, err := s.Schedule(stock.ScheduleOptions{Fill: true})
	require.NoError(t, err)
	perRecruit, err := schedule.At(toy.SteadyF)
	require.NoError(t, err)
	require.InEpsilon(t, steadySSB/toy.SteadyRecruits, perRecruit.SPR, 1e-3, "SPR")
	require.InEpsilon(t, toy.SteadyF/steadyZ, perRecruit.Catch, 1e-3, "catch per recruit")

	history, err := s.History()
	require.NoError(t, err)
	require.GreaterOrEqual(t, history.SSB.Len(), 15, "years of SSB")
	for i, ssb := range history.SSB.Values {
		require.InEpsilon(t, steadySSB, ssb, 1e-3, "SSB in %d", history.SSB.Years[i])
	}

	survivors, _, err := s.Survivors()
	require.NoError(t, err)
	require.InEpsilon(t, toy.SteadyF, survivors.F, 1e-9, "status quo F")
	require.InEpsilon(t, toy.SteadyRecruits*math.Exp(-steadyZ), survivors.Numbers[1], 1e-9, "survivors")
}

// lumpLastAge moves the plus group down by one age in some years, and pads the last age.
func lumpLastAge(s *stock.Stock, from, to int, padding float64) {
	for y := from; y < to; y++ {
		for _, numbers := range []stock.Table{s.N, s.Catch.Numbers} {
			numbers.Values[y][3] += numbers.Values[y][4]
			numbers.Values[y][4] = padding
		}
		s.F.Values[y][4] = padding
	}
}

func TestUntidyTablesGiveTheTidyAnswer(t *testing.T) {
	const last = 15
	for _, c := range []struct {
		name     string
		firstAge int
		spoil    func(*stock.Stock)
		note     string
	}{
		{name: "tidy", firstAge: 1, spoil: func(*stock.Stock) {}},
		{name: "F of zero in the year of survivors", firstAge: 1, note: "padding", spoil: func(s *stock.Stock) {
			clear(s.F.Values[last])
			s.Catch.Numbers = s.Catch.Numbers.Within(span(2001, 2015))
		}},
		{name: "F, catch and recruits of zero in the year of survivors", firstAge: 1, note: "2016", spoil: func(s *stock.Stock) {
			clear(s.F.Values[last])
			clear(s.Catch.Numbers.Values[last])
			s.N.Values[last][0] = 0
		}},
		{name: "a plus group that falls, padded with zeros", firstAge: 1, note: "plus group in 2016",
			spoil: func(s *stock.Stock) { lumpLastAge(s, 8, last+1, 0) }},
		{name: "a plus group that falls, padded with NA", firstAge: 1, note: "plus group in 2016",
			spoil: func(s *stock.Stock) { lumpLastAge(s, 8, last+1, math.NaN()) }},
		{name: "a plus group that rises", firstAge: 1, note: "younger than 5 in 2001-2007",
			spoil: func(s *stock.Stock) { lumpLastAge(s, 0, 7, math.NaN()) }},
		{name: "a last age that is empty throughout", firstAge: 1, note: "end at 4",
			spoil: func(s *stock.Stock) { lumpLastAge(s, 0, last+1, 0) }},
		{name: "zeros of F beside a catch", firstAge: 1, note: "the F that gives that catch", spoil: func(s *stock.Stock) {
			clear(s.F.Values[last][2:])
			s.F.Values[12][1] = 0
		}},
		{name: "the last recruits as a zero", firstAge: 1, spoil: func(s *stock.Stock) { s.N.Values[last][0] = 0 }},
		{name: "mature fish of age 0", firstAge: 0, spoil: func(s *stock.Stock) {
			for _, row := range s.Maturity.Values {
				row[0] = 0.4
			}
		}},
	} {
		t.Run(c.name, func(t *testing.T) {
			s := toy.Steady(c.firstAge)
			c.spoil(&s)
			read := readText(t, "stock.csv", flrText(t, s), stock.ReadOptions{Fbar: s.Fbar})
			noted(t, read.Notes, c.note)
			requireSteady(t, read)
		})
	}
}

// withRow puts another value in the plus group of an FLR file, in 2012.
func withRow(t *testing.T, text, slot, value string) string {
	t.Helper()
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		if strings.Contains(line, slot) && strings.Contains(line, `"5",2012,`) {
			lines[i] = line[:strings.LastIndex(line, ",")+1] + value
			return strings.Join(lines, "\n")
		}
	}
	require.Fail(t, "there is no such row")
	return ""
}

func TestFlawsOfRealExports(t *testing.T) {
	s := toy.Steady(1)
	o := stock.ReadOptions{Fbar: s.Fbar}
	text := flrText(t, s)

	t.Run("a maturity just over 1", func(t *testing.T) {
		read := readText(t, "stock.csv", withRow(t, text, "mat", "1.0008"), o)
		cell(t, 1, read.Maturity, 5, 2012)
		noted(t, read.Notes, "taken as 1")
	})
	t.Run("a maturity far over 1", func(t *testing.T) {
		_, err := stock.Read(strings.NewReader(withRow(t, text, "mat", "1.2")), "stock.csv", o)
		require.ErrorIs(t, err, fishref.ErrInvalid)
	})
	t.Run("three codes for missing, summed", func(t *testing.T) {
		read := readText(t, "stock.csv", withRow(t, text, "catch.n", "-3"), o)
		_, isKnown := read.Catch.Numbers.At(5, 2012)
		require.False(t, isKnown)
		noted(t, read.Notes, "sums of the codes")
	})
}

func TestAHarvestRateIsTurnedIntoF(t *testing.T) {
	s := toy.Steady(1)
	for y, row := range s.F.Values {
		for a := range row {
			row[a] = 1 - math.Exp(-toy.SteadyF)
			s.Catch.Numbers.Values[y][a] = s.N.Values[y][a] * math.Exp(-toy.SteadyM/2) * row[a]
		}
	}
	header, rows, _ := strings.Cut(flrText(t, s), "\n")
	text := header + ",units\n"
	for row := range strings.Lines(rows) {
		unit := "NA"
		if strings.Contains(row, "harvest") {
			unit = "hr"
		}
		text += strings.TrimSpace(row) + "," + unit + "\n"
	}
	read := readText(t, "stock.csv", text, stock.ReadOptions{Fbar: s.Fbar})
	cell(t, toy.SteadyF, read.F, 3, 2010)
	noted(t, read.Notes, "turned into F")
}

func TestALastYearWithRecruitsAndNoCatchIsAClosure(t *testing.T) {
	s := toy.Steady(1)
	clear(s.F.Values[15])
	clear(s.Catch.Numbers.Values[15])
	survivors, notes, err := s.Survivors()
	require.NoError(t, err)
	require.Zero(t, survivors.F)
	noted(t, notes, "set LastYear")
}

func TestTablesThatDisagreeAreNoted(t *testing.T) {
	inGrams := func(rows [][]float64) {
		for _, row := range rows {
			floats.Scale(1000, row)
		}
	}
	for note, spoil := range map[string]func(*stock.Stock){
		"weights in the catch differ":   func(s *stock.Stock) { inGrams(s.Catch.Weight.Values) },
		"catch numbers differ":          func(s *stock.Stock) { inGrams(s.Catch.Numbers.Values) },
		"in 2011 differ":                func(s *stock.Stock) { inGrams(s.StockWeight.Values[10:]) },
		"no numbers to split the catch": func(s *stock.Stock) { s.Discards.Weight = s.Catch.Weight },
		"before spawning is zero in 2015-2016": func(s *stock.Stock) {
			s.MBeforeSpawning = s.M.Within(s.M.Years)
			clear(s.MBeforeSpawning.Values[14])
			clear(s.MBeforeSpawning.Values[15])
		},
	} {
		t.Run(note, func(t *testing.T) {
			s := toy.Steady(1)
			spoil(&s)
			noted(t, readText(t, "stock.csv", flrText(t, s), stock.ReadOptions{}).Notes, note)
		})
	}
}
