package stock_test

import (
	"bytes"
	"maps"
	"path"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/stock"
)

// copyOf returns a file of the test data.
func copyOf(t *testing.T, name string) *fstest.MapFile {
	t.Helper()
	return &fstest.MapFile{Data: contentOf(t, testdata+name)}
}

// storedAs returns a whole assessment with a name, in one file.
func storedAs(t *testing.T, name string) *fstest.MapFile {
	t.Helper()
	s := toy.Assessed().Until(1975)
	s.Name = name
	return textFile(jsonOf(t, s))
}

// tafWith returns the TAF folder of the test data with some more files. A nil one is taken away.
func tafWith(t *testing.T, more fstest.MapFS) fstest.MapFS {
	t.Helper()
	files := filesOf(t, "taf", ".")
	maps.Copy(files, more)
	maps.DeleteFunc(files, func(_ string, f *fstest.MapFile) bool { return f == nil })
	return files
}

func readFolder(t *testing.T, files fstest.MapFS, o stock.ReadOptions) stock.Stock {
	t.Helper()
	s, err := stock.ReadFS(files, ".", o)
	require.NoError(t, err)
	return s
}

func requireSameData(t *testing.T, want, got stock.Stock) {
	t.Helper()
	for _, s := range []*stock.Stock{&want, &got} {
		s.Name = ""
		s.Notes = nil
	}
	require.Equal(t, jsonOf(t, want), jsonOf(t, got))
}

func TestAFolderReadsAsItsOneSavedFile(t *testing.T) {
	for _, name := range savedFiles {
		for _, dir := range []string{".", "model", "output"} {
			t.Run(path.Join(dir, name), func(t *testing.T) {
				files := fstest.MapFS{
					path.Join(dir, path.Base(name)): copyOf(t, name),
					"README.txt":                    textFile("The run of last spring.\n"),
					"settings.json":                 copyOf(t, "format-1/scan-settings.json"),
				}
				s := readFolder(t, files, stock.ReadOptions{})
				requireSameData(t, open(t, name, stock.ReadOptions{}), s)
				noted(t, s.Notes, "these were not read: README.txt, settings.json;")
			})
		}
	}
}

// savedFiles has one file of each format that holds an assessment on its own.
var savedFiles = []string{
	"format-1/stock.json",
	"r/flstock.rds",
	"sam-fit/model.RData",
	"wham/fit.rds",
	"asap/mini.rdat",
	"bam/mini.rdat",
	"sag/xml/upload.xml",
	"frasyr/result/mini_vpa.csv",
}

func TestAWholeAssessmentComesBeforeAPartOfOne(t *testing.T) {
	s := readFolder(t, fstest.MapFS{
		"model/final.json": storedAs(t, "final"),
		"output/sag.xml":   copyOf(t, "sag/xml/upload.xml"),
	}, stock.ReadOptions{})
	require.Equal(t, "final", s.Name)
	noted(t, s.Notes, "these were not read: output/sag.xml")
}

func TestSeveralFilesAreAChoiceByName(t *testing.T) {
	files := fstest.MapFS{
		"base.json":       storedAs(t, "the base case"),
		"model/high.json": storedAs(t, "high M"),
		"sag.xml":         copyOf(t, "sag/xml/upload.xml"),
	}
	_, err := stock.ReadFS(files, ".", stock.ReadOptions{})
	require.Equal(t, []string{"base.json", "model/high.json"}, namesIn(t, err))

	for _, name := range []string{"model/high.json", "MODEL/HIGH.JSON", "high"} {
		s := readFolder(t, files, stock.ReadOptions{Assessment: name})
		require.Equal(t, "high M", s.Name)
		require.Len(t, s.Notes, 1)
		noted(t, s.Notes, "these were not read: base.json, sag.xml")
	}
	require.Equal(t, stock.FormatSAGXML, readFolder(t, files, stock.ReadOptions{Assessment: "sag.xml"}).Format)

	_, err = stock.ReadFS(files, ".", stock.ReadOptions{Assessment: "low"})
	require.ErrorContains(t, err, `no assessment "low"; set Assessment to one of "base.json", "model/high.json"`)

	entries, err := stock.ReadAllFS(files, ".", stock.ReadOptions{})
	require.NoError(t, err)
	require.Len(t, entries, 2)
	require.Equal(t, "the base case", entries[0].Stock.Name)
	require.Equal(t, "high M", entries[1].Stock.Name)
}

func TestAChoiceGoesOnIntoAFile(t *testing.T) {
	files := fstest.MapFS{"catch.csv": textFile(threeStocks), "model/sag.xml": copyOf(t, "sag/xml/upload.xml")}
	want := []string{"catch.csv/east", "catch.csv/north", "catch.csv/south"}
	_, err := stock.ReadFS(files, ".", stock.ReadOptions{Assessment: "catch.csv"})
	require.Equal(t, want, namesIn(t, err))

	for _, name := range []string{"catch.csv/south", "south"} {
		s := readFolder(t, files, stock.ReadOptions{Assessment: name})
		require.Equal(t, []float64{8, 9}, s.Summary.Catch.Values)
	}
}

func TestTheStocksOfSeveralRFilesAreOneChoice(t *testing.T) {
	files := fstest.MapFS{"all.RData": copyOf(t, "r/flstocks.RData"), "model/one.rds": copyOf(t, "r/flstock.rds")}
	_, err := stock.ReadFS(files, ".", stock.ReadOptions{})
	require.Equal(t, []string{"all.RData/cod", "all.RData/had", "model/one.rds"}, namesIn(t, err))

	want := open(t, "r/flstocks.RData", stock.ReadOptions{Assessment: "had"})
	for _, name := range []string{"all.RData/had", "had"} {
		requireSameData(t, want, readFolder(t, files, stock.ReadOptions{Assessment: name}))
	}
}

func TestTheFirstReleasesFolderOpensAsItDid(t *testing.T) {
	require.Equal(t, stock.FormatFLR, open(t, "format-1", stock.ReadOptions{}).Format)
}

func TestASetOfTablesOpensNoLargeFileBesideIt(t *testing.T) {
	large := append([]byte("RDX3\nX\n"), bytes.Repeat([]byte{7}, 2<<20)...)
	more := fstest.MapFS{
		"workspace.RData":   {Data: gzipped(t, large)},
		"output/run_F.rds":  {Data: large},
		"model/fit.RData":   {Data: large},
		"output/stock.json": storedAs(t, "other"),
	}
	disk := metered(tafWith(t, more))
	s, err := stock.ReadFS(disk, ".", stock.ReadOptions{})
	require.NoError(t, err)
	requireSameData(t, open(t, "taf", stock.ReadOptions{}), s)
	noted(t, s.Notes, "output/run_F.rds", "workspace.RData", "model/")
	for _, name := range []string{"workspace.RData", "output/run_F.rds", "model/fit.RData"} {
		require.Less(t, disk.read[name], 100, name)
	}
}

func TestASetOfInputsPointsToItsRFiles(t *testing.T) {
	files := filesOf(t, "sam", ".")
	files["model/fit.rds"] = storedAs(t, "fit")
	s := readFolder(t, files, stock.ReadOptions{})
	requireSameData(t, open(t, "sam", stock.ReadOptions{}), s)
	noted(t, s.Notes, "may: model/fit.rds; set Assessment")

	require.Equal(t, "fit", readFolder(t, files, stock.ReadOptions{Assessment: "model/fit.rds"}).Name)
}

func TestAReportComesWithItsForecastAndBeforeItsInputs(t *testing.T) {
	want := open(t, "synthesis/current/Report.sso", stock.ReadOptions{})
	for _, dir := range []string{".", "model"} {
		t.Run(dir, func(t *testing.T) {
			report := gzipped(t, contentOf(t, testdata+"synthesis/current/Report.sso"))
			s := readFolder(t, fstest.MapFS{
				path.Join(dir, "Report.sso.gz"):       {Data: report},
				path.Join(dir, "Forecast-report.sso"): copyOf(t, "synthesis/current/Forecast-report.sso"),
				"catch.csv":                           copyOf(t, "tables/catch-index.csv"),
			}, stock.ReadOptions{})
			requireSameData(t, want, s)
			noted(t, s.Notes, "these were not read: catch.csv;")
		})
	}
}

func TestTablesOfDifferentStocksAreAChoice(t *testing.T) {
	files := fstest.MapFS{"cod.csv": copyOf(t, "saved/clean.csv"), "data/ling.csv": copyOf(t, "saved/quoted.csv")}
	entries, err := stock.ReadAllFS(files, ".", stock.ReadOptions{})
	require.NoError(t, err)
	require.Len(t, entries, 2)
	require.Equal(t, "ling", entries[0].Stock.Name)
	require.Equal(t, "cod", entries[1].Stock.Name)
}

func TestAResultOfFrasyrComesBeforeItsInputs(t *testing.T) {
	files := filesOf(t, "frasyr/inputs", ".")
	files["mini_vpa.csv"] = copyOf(t, "frasyr/result/mini_vpa.csv")
	want := open(t, "frasyr/result/mini_vpa.csv", stock.ReadOptions{})
	requireSameData(t, want, readFolder(t, files, stock.ReadOptions{}))
}

func TestABrokenSetGivesWayOnlyToAWholeAssessment(t *testing.T) {
	more := fstest.MapFS{
		"output/fatage.csv": copyOf(t, "refused/fatage-header.csv"),
		"output/sag.xml":    copyOf(t, "sag/xml/upload.xml"),
	}
	_, err := stock.ReadFS(tafWith(t, more), ".", stock.ReadOptions{})
	require.ErrorContains(t, err, `"two" is not an age`)

	more["model/final.json"] = storedAs(t, "final")
	s := readFolder(t, tafWith(t, more), stock.ReadOptions{})
	require.Equal(t, "final", s.Name)
	noted(t, s.Notes, `the folder's tables were not read: output/fatage.csv, line 1, column 3: "two" is not an age`)
}

func TestCompressedTablesGoTogether(t *testing.T) {
	want := open(t, "taf", stock.ReadOptions{})
	compressed := func(name string) *fstest.MapFile {
		return &fstest.MapFile{Data: gzipped(t, contentOf(t, testdata+name))}
	}

	t.Run("all of them", func(t *testing.T) {
		files := fstest.MapFS{}
		for name := range filesOf(t, "taf", ".") {
			files[name+".gz"] = compressed("taf/" + name)
		}
		requireSameData(t, want, readFolder(t, files, stock.ReadOptions{}))
	})
	t.Run("one among plain ones", func(t *testing.T) {
		files := tafWith(t, fstest.MapFS{
			"output/natage.csv":    nil,
			"output/natage.csv.gz": compressed("taf/output/natage.csv"),
		})
		requireSameData(t, want, readFolder(t, files, stock.ReadOptions{}))
	})
	for _, name := range []string{"output/natage.csv.gz", "output/stock_numbers.csv.gz"} {
		t.Run("a plain one comes before "+name, func(t *testing.T) {
			s := readFolder(t, tafWith(t, fstest.MapFS{name: compressed("taf/data/catage.csv")}), stock.ReadOptions{})
			requireSameData(t, want, s)
			noted(t, s.Notes, name)
		})
	}
	t.Run("a faulty one is noted", func(t *testing.T) {
		files := tafWith(t, fstest.MapFS{"data/propf.csv.gz": compressed("refused/fatage-header.csv")})
		s := readFolder(t, files, stock.ReadOptions{})
		requireSameData(t, want, s)
		noted(t, s.Notes, "data/propf.csv.gz, line 1, column 3")
	})
	t.Run("yearly tables", func(t *testing.T) {
		s := readFolder(t, fstest.MapFS{
			"sr.csv.gz":    compressed("saved/clean.csv"),
			"catch.csv.gz": compressed("tables/catch-index.csv"),
		}, stock.ReadOptions{})
		require.Equal(t, 6, s.Summary.SSB.Len())
		require.Equal(t, 2, s.Summary.Index.Len())
	})
	t.Run("a lone text file", func(t *testing.T) {
		s := readFolder(t, fstest.MapFS{"run.txt.gz": compressed("saved/tabs.txt")}, stock.ReadOptions{})
		require.Equal(t, 6, s.Summary.SSB.Len())
	})
}

func TestRTablesGoTogether(t *testing.T) {
	want := open(t, "taf", stock.ReadOptions{})
	t.Run("on their own", func(t *testing.T) {
		s := open(t, "r-parts", stock.ReadOptions{})
		require.Equal(t, jsonOf(t, want.N), jsonOf(t, s.N))
		require.Equal(t, jsonOf(t, want.F), jsonOf(t, s.F))
		noted(t, s.Notes, "these were not read: BRPs.RData")
	})
	t.Run("among CSV files", func(t *testing.T) {
		files := tafWith(t, fstest.MapFS{
			"output/natage.csv": nil,
			"output/natage.rds": copyOf(t, "r-parts/NAA_table.RDS"),
		})
		requireSameData(t, want, readFolder(t, files, stock.ReadOptions{}))
	})
	t.Run("but no fit that has such a name", func(t *testing.T) {
		files := tafWith(t, fstest.MapFS{"output/fatage.csv": nil, "output/run_F.rds": copyOf(t, "wham/fit.rds")})
		require.True(t, readFolder(t, files, stock.ReadOptions{}).F.IsZero())
	})
}

func TestPointsJoinTheOneFitBesideThem(t *testing.T) {
	fit := copyOf(t, "sam-fit/model.RData")
	points := copyOf(t, "r-parts/BRPs.RData")
	s := readFolder(t, fstest.MapFS{"model/fit.RData": fit, "model/BRPs.RData": points}, stock.ReadOptions{})
	require.Equal(t, fishref.Defined(800), s.Reported.Points.Blim)
	require.NotEmpty(t, s.Reported.Uncertainty.Covariance)
	noted(t, s.Notes, "the reference points in model/BRPs.RData are taken")

	for name, c := range map[string]struct {
		files      fstest.MapFS
		assessment string
	}{
		"two files of points": {files: fstest.MapFS{"a.RData": fit, "BRPs.RData": points, "old.RData": points}},
		"another folder":      {files: fstest.MapFS{"model/a.RData": fit, "BRPs.RData": points}},
		"two fits": {
			files:      fstest.MapFS{"a.RData": fit, "b.RData": fit, "BRPs.RData": points},
			assessment: "a",
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := readFolder(t, c.files, stock.ReadOptions{Assessment: c.assessment})
			require.Zero(t, s.Reported.Points)
			noted(t, s.Notes, "these were not read: BRPs.RData")
		})
	}
}

func TestADamagedFitBesideASoundOneIsNoted(t *testing.T) {
	fit := contentOf(t, testdata+"sam-fit/model.RData")
	files := fstest.MapFS{"old.RData": {Data: fit}, "new.RData": {Data: fit[:len(fit)/2]}}
	s := readFolder(t, files, stock.ReadOptions{})
	require.Equal(t, "old", s.Name)
	noted(t, s.Notes, "new.RData was not read: ", "cut short")
}

func TestFilesReplaceATableOfAFoldersSavedFile(t *testing.T) {
	files := fstest.MapFS{
		"model/final.json": textFile(jsonOf(t, open(t, "taf", stock.ReadOptions{}))),
		"mine.csv":         copyOf(t, "taf/data/wstock.csv"),
	}
	s := readFolder(t, files, stock.ReadOptions{Files: []stock.NamedFile{{Quantity: stock.NaturalM, Name: "mine.csv"}}})
	require.Equal(t, s.StockWeight, s.M)
}

func TestAFolderWithNoAssessmentSaysWhy(t *testing.T) {
	settings := copyOf(t, "format-1/scan-settings.json")
	for want, files := range map[string]fstest.MapFS{
		"settings.json, line 1, column 6: this is JSON, but not": {"settings.json": settings},
		"model/fit.RData: the compressed file is cut short": {
			"model/fit.RData": textFile("\x1f\x8b\x08\x00 and no more"),
			"settings.json":   settings,
		},
		"typo.csv, line 4, column 2": {"typo.csv": copyOf(t, "refused/typo.csv"), "settings.json": settings},
		"set Workbooks":              {"run.xlsx": copyOf(t, "workbook/mini.xlsx"), "settings.json": settings},
	} {
		t.Run(want, func(t *testing.T) {
			_, err := stock.ReadFS(files, ".", stock.ReadOptions{})
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, want)
		})
	}
}

func TestAConvertedFolderOpensFromItsWholeCopy(t *testing.T) {
	var lesser strings.Builder
	require.NoError(t, stock.WriteFLR(&lesser, toy.Assessed()))
	files := fstest.MapFS{
		"stock.json": storedAs(t, "whole"),
		"flr.csv":    textFile(lesser.String()),
		"index.csv":  textFile("stock,fbar_min,fbar_max\nflr,2,3\n"),
	}
	require.Equal(t, "whole", readFolder(t, files, stock.ReadOptions{}).Name)
}
