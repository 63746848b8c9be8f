package stock_test

import (
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/stock"
)

func TestColumnsAreMatchedByTheirWholeNames(t *testing.T) {
	for _, c := range []struct {
		name, header string
		series       func(stock.Summary) fishref.Series
		// want is the place of the column that must be taken, from 1, or 0 for none.
		want float64
		note string
	}{
		{
			name:   "a total beside a part",
			header: "Catch (foreign),Total catch",
			series: catchOf,
			want:   2,
			note:   "Catch (foreign)",
		},
		{name: "a biomass index beside one at age", header: "Age 1 index,Biomass index", series: indexOf, want: 2},
		{name: "two parts and no total", header: "Old.Catch,New.Catch", series: catchOf, note: "set Columns.Catch"},
		{name: "recruits beside their age", header: "recruitment_age,recruitment", series: recruitsOf, want: 2},
		{name: "a short name", header: "SSB,recr", series: recruitsOf, want: 2},
		{name: "an estimate beside its limit", header: "low_SSB,SSB", series: ssbOf, want: 2},
	} {
		t.Run(c.name, func(t *testing.T) {
			s := readText(t, "table.csv", "Year,"+c.header+"\n2001,1,2\n2002,1,2\n", stock.ReadOptions{})
			got, _ := c.series(s.Summary).At(2002)
			require.InDelta(t, c.want, got, 0)
			noted(t, s.Notes, c.note)
		})
	}
}

func catchOf(s stock.Summary) fishref.Series    { return s.Catch }
func indexOf(s stock.Summary) fishref.Series    { return s.Index }
func recruitsOf(s stock.Summary) fishref.Series { return s.Recruits }
func ssbOf(s stock.Summary) fishref.Series      { return s.SSB }

func TestADescriptionOutweighsAHeader(t *testing.T) {
	for description, isSSB := range map[string]bool{
		"Combined-sex SSB":       true,
		"Spawning stock biomass": true,
		"Biomass Index":          false,
		"B/Bmsy":                 false,
	} {
		t.Run(description, func(t *testing.T) {
			s := readText(t, "sag.csv", "Year,SSB,StockSizeDescription\n2001,7,"+description+"\n", stock.ReadOptions{})
			require.Equal(t, isSSB, s.Summary.SSB.Len() > 0, "SSB")
			require.Equal(t, !isSSB, s.Summary.Index.Len() > 0, "index")
		})
	}
}

const atAge = "Year,1,2\n2001,0.7,0.8\n2002,0.5,0.6\n"

func TestFilesAreMatchedByTheirWholeNames(t *testing.T) {
	for name, table := range map[string]func(stock.Stock) stock.Table{
		"discard_wt.csv":         func(s stock.Stock) stock.Table { return s.Discards.Weight },
		"cod.27.47d_catch_n.csv": func(s stock.Stock) stock.Table { return s.Catch.Numbers },
		"cod.27.21_catch_wt.csv": func(s stock.Stock) stock.Table { return s.Catch.Weight },
		"landings_at_age.csv":    func(s stock.Stock) stock.Table { return s.Landings.Numbers },
	} {
		t.Run(name, func(t *testing.T) { cell(t, 0.6, table(readText(t, name, atAge, stock.ReadOptions{})), 2, 2002) })
	}
}

func TestOtherLayoutsOfATable(t *testing.T) {
	for name, text := range map[string]string{
		"R's write.table":           "\"1\" \"2\"\n\"2001\" 0.7 0.8\n\"2002\" 0.5 0.6\n",
		"TAF's long form":           "Year,Age,Value\n2001,1,0.7\n2001,2,0.8\n2002,1,0.5\n2002,2,0.6\n",
		"layout 2, down one column": "M\n1 5\n2001 2002\n1 2\n2\n0.5\n0.6\n",
	} {
		t.Run(name, func(t *testing.T) {
			cell(t, 0.6, readText(t, "natmort.txt", text, stock.ReadOptions{}).M, 2, 2002)
		})
	}
}

func TestLengthTables(t *testing.T) {
	for name, text := range map[string]string{
		"a header of mean length": "MeanLength,2001\n20,5\n30,7\n",
		"a column of remarks":     "Year,Length,Number,Remarks\n2001,20,5,few\n2001,30,7,\n",
	} {
		t.Run(name, func(t *testing.T) {
			want := []stock.LengthFrequency{{Year: 2001, Lengths: []float64{20, 30}, Numbers: []float64{5, 7}}}
			require.Equal(t, want, readText(t, "lengths.csv", text, stock.ReadOptions{}).Lengths)
		})
	}
	t.Run("classes in mm and in cm", func(t *testing.T) {
		s := readText(t, "lengths.csv", "Year,LngtCode,LngtClass,Number\n2001,1,20,5\n2001,.,200,2\n", stock.ReadOptions{})
		require.Len(t, s.Lengths[0].Lengths, 1)
		require.Equal(t, []float64{7}, s.Lengths[0].Numbers)
	})
}

func TestOneOfSeveralStocksCanBeChosen(t *testing.T) {
	const text = "Stock,Year,Catch\nnorth,2001,5\nsouth,2001,8\n"
	_, err := stock.Read(strings.NewReader(text), "catch.csv", stock.ReadOptions{})
	require.ErrorContains(t, err, `"north", "south"`)
	s := readText(t, "catch.csv", text, stock.ReadOptions{Assessment: "south"})
	require.Equal(t, []float64{8}, s.Summary.Catch.Values)
}

func TestOtherFormatsAreNamed(t *testing.T) {
	for want, text := range map[string]string{
		"XML":             "<?xml version=\"1.0\"?>\n<Survey>\n<Haul><Year>2001</Year></Haul>\n</Survey>\n",
		"ASPIC version 7": "ASPIC-V7\n\"A title\"\nFIT 102\n",
		"Stock Synthesis": "#V3.30.21.00;_safe;_Stock_Synthesis\nStartTime: today\n",
	} {
		t.Run(want, func(t *testing.T) {
			_, err := stock.Read(strings.NewReader(text), "file.txt", stock.ReadOptions{})
			require.ErrorContains(t, err, want)
		})
	}
}

func TestAByteOfICAsInAnotherCodePageIsNoICAFile(t *testing.T) {
	s := readText(t, "dorsz.csv", "Dorsz ma\xb3y \xb3 \xb3\nYear,SSB\n2001,5\n", stock.ReadOptions{})
	require.Equal(t, []float64{5}, s.Summary.SSB.Values)
}

func folder(files map[string]string) fstest.MapFS {
	fsys := fstest.MapFS{}
	for name, text := range files {
		fsys[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return fsys
}

func TestFolders(t *testing.T) {
	const samTable = "Title\n1 3\n2001 2002\n1 2\n1\n0.7 0.8\n0.5 0.6\n"
	read := func(t *testing.T, files map[string]string, o stock.ReadOptions) stock.Stock {
		t.Helper()
		s, err := stock.ReadFS(folder(files), ".", o)
		require.NoError(t, err)
		return s
	}

	t.Run("SAM inputs join TAF results", func(t *testing.T) {
		s := read(t, map[string]string{
			"boot/data/cn.dat":  samTable,
			"boot/data/sw.dat":  samTable,
			"boot/data/nm.dat":  samTable,
			"output/fatage.csv": atAge,
		}, stock.ReadOptions{})
		cell(t, 0.6, s.M, 2, 2002)
		cell(t, 0.6, s.F, 2, 2002)
	})
	t.Run("a file that is not read is named", func(t *testing.T) {
		s := read(t, map[string]string{
			"natage.csv":     atAge,
			"fatage.csv":     atAge,
			"mystery.csv":    atAge,
			"f_landings.csv": atAge,
		}, stock.ReadOptions{})
		noted(t, s.Notes, "mystery.csv", "f_landings.csv")
	})
	t.Run("files that only the user can name", func(t *testing.T) {
		named := []stock.NamedFile{
			{Quantity: "stock.n", Name: "output/a.csv"},
			{Quantity: "harvest", Name: "output/b.csv"},
		}
		s := read(t, map[string]string{"output/a.csv": atAge, "output/b.csv": atAge}, stock.ReadOptions{Files: named})
		cell(t, 0.6, s.F, 2, 2002)
	})
	t.Run("landings and discards make the catch", func(t *testing.T) {
		s := read(t, map[string]string{"latage.csv": atAge, "datage.csv": atAge}, stock.ReadOptions{})
		cell(t, 1.2, s.Catch.Numbers, 2, 2002)
	})
	t.Run("two indices do not stop it", func(t *testing.T) {
		const index = "Year,Index\n2001,"
		s := read(t, map[string]string{
			"output/natage.csv":       atAge,
			"data/survey_a_index.csv": index + "1\n",
			"data/survey_b_index.csv": index + "2\n",
		}, stock.ReadOptions{})
		noted(t, s.Notes, "set Columns.Index")
	})
	t.Run("two stocks are not mixed", func(t *testing.T) {
		_, err := stock.ReadFS(folder(map[string]string{
			"a.csv": "Year,SSB\n2001,5\n",
			"b.csv": "Year,SSB,Recruits\n2001,6,7\n",
		}), ".", stock.ReadOptions{})
		require.ErrorContains(t, err, "different stocks")
	})
}

func TestThePartsOfTheCatchAgree(t *testing.T) {
	for name, c := range map[string]struct {
		text string
		want float64
	}{
		"discards in kg":           {"Year,Landings (t),Discards (kg)\n2001,90,10000\n", 100},
		"a row of units":           {"Year,Landings,Discards\n,kt,tonnes\n2001,90,10000\n", 100},
		"a total of zero":          {"Year,Catch,Landings,Discards\n2000,5,4,1\n2001,0,90,10\n2002,5,4,1\n", 100},
		"discards as a percentage": {"Year,Landings (t),Discards (%)\n2001,90,10\n", 0},
	} {
		t.Run(name, func(t *testing.T) {
			s := readText(t, "catch.csv", c.text, stock.ReadOptions{})
			history, err := s.History()
			require.NoError(t, err)
			catch, _ := history.Catch.At(2001)
			require.InDelta(t, c.want, catch, 1e-9)
			require.NotEmpty(t, s.Notes)
		})
	}
}

func TestHeadersThatSayTheRowsArePaired(t *testing.T) {
	for _, header := range []string{
		"Spawning year,Recruits (age 2),SSB",
		"Year,Recruits (age 2),SSB (y-2)",
		"Year,R age 2 (year+2),SSB",
	} {
		t.Run(header, func(t *testing.T) {
			require.True(t, readText(t, "pairs.csv", header+"\n2001,5,6\n", stock.ReadOptions{}).Paired)
		})
	}
}

func TestYearsOfTwoDigitsMayNotWrapAround(t *testing.T) {
	_, err := stock.Read(strings.NewReader("Year,Catch\n98,1\n99,2\n00,3\n01,4\n"), "catch.csv", stock.ReadOptions{})
	require.ErrorContains(t, err, "two digits")
}
