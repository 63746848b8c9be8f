package stock_test

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/stock"
)

// An excuse lets some numbers go unused. It holds only if the stock has
// a note with the phrase, or else it gives the reason why none is needed.
type excuse struct {
	// place is matched against "file, line 3, column 2", which counts only numbers as columns.
	place        string
	note, reason string
}

var (
	tuningExcuses = []excuse{
		{place: `(survey.dat|fleets.txt), line [789], column 4`, note: "more than the 3 values"},
		{place: `(survey.dat|fleets.txt), line (5|12), column 2`, reason: "the format gives this flag no meaning"},
	}
	aberdeenExcuses = []excuse{
		{
			place:  `(?i)sen, line (2, column 4|35, column 1|3[89],|4.,)`,
			reason: "the trailer is free text, and the .sum has the Fbar ages",
		},
		{place: `(?i)sum, line 1[13579],`, note: "multipliers"},
		{place: `(?i)sum, line ([236]|2[357]),`, reason: "these describe the columns, which are read by position"},
	}
)

// TestEveryNumberCounts changes each number of each sample in turn. The stock must
// change or be refused, or a note must say why not.
func TestEveryNumberCounts(t *testing.T) {
	for _, c := range []struct {
		folder, open string
		options      stock.ReadOptions
		excuses      []excuse
	}{
		{folder: "flr", open: "stock.csv", excuses: []excuse{{place: `column 1$`, reason: "these are R's row names"}}},
		{folder: "flr", open: "mini_ssb.csv", options: stock.ReadOptions{Iteration: 1}, excuses: []excuse{
			{place: `line ([89]|1.),`, reason: "the user chose the other iteration"},
		}},
		{folder: "taf", open: ".", excuses: []excuse{{place: `latage`, note: "latage often exceeds the catch"}}},
		{folder: "sam", open: ".", excuses: slices.Concat(tuningExcuses, []excuse{
			{place: `line 2, column 2`, reason: "SAM goes by the names of files, and its type codes mean nothing"},
		})},
		{
			folder:  "lowestoft/discards",
			open:    ".",
			excuses: []excuse{{place: `n.dat, line 2,`, reason: "12 and 13 both mean N"}},
		},
		{folder: "lowestoft/untidy", open: ".", excuses: slices.Concat(tuningExcuses, []excuse{
			{
				place:  `line 1,|canum.txt, line .*column 5|index.txt`,
				reason: "these are in titles, remarks and folder names",
			},
			{place: `(N.txt|caton.txt|natmor.txt), line 1[24],`, note: "goes on past"},
			{place: `matprop.txt, line 6, column [45]`, note: "more than the 3 values"},
			{place: `diton.txt`, note: "not a Lowestoft data file"},
			{place: `caton.txt, line 4,`, reason: "a yearly total has no ages"},
			{place: `catch weights.txt, line 5,`, reason: "every row is the same, so layouts 1 and 2 agree"},
		})},
		{folder: "aberdeen/fortran", open: ".", excuses: slices.Concat(aberdeenExcuses, []excuse{
			{place: `SEN, line (12|14|15|31), column 3`, reason: "this is the exponent of a zero"},
		})},
		{folder: "aberdeen/spreadsheet", open: ".", excuses: slices.Concat(aberdeenExcuses, []excuse{
			{place: `sen, line 3[456],`, note: "the file's own forecast"},
		})},
		{folder: "frasyr/result", open: "mini_vpa.csv", excuses: []excuse{
			{place: `line 4[1-3],`, note: `not read: "Current F"`},
			{place: `line 6[01], column 2`, reason: "only the catch at MSY is kept"},
		}},
		{folder: "frasyr/inputs", open: ".", excuses: []excuse{
			{place: `index.csv, line 1, column 3`, reason: "the index has no value in this year"},
		}},
		{folder: "sag/xml", open: "upload.xml", excuses: []excuse{
			{place: `line 1,`, reason: "the encoding is known from the bytes, whatever is declared"},
		}},
		{folder: "sag/tables", open: ".", options: stock.ReadOptions{Assessment: "nep.mini"}, excuses: []excuse{
			{place: `summary.csv, line [2-7],|refpts.csv, line [2-4],`, reason: "the user chose another stock"},
			{place: `refpts.csv, line 5, column 2`, reason: "the key only tells assessments apart"},
		}},
		{folder: "synthesis/older", open: ".", excuses: synthesisExcuses},
		{folder: "asap", open: "mini.rdat", excuses: []excuse{
			{place: `line 19,`, reason: "the fleets' own weights are used, and these are only held against them"},
			{place: `line 30,`, reason: "an index cannot select ages past the last"},
			{place: `line 39,`, reason: "the index was not taken in these years, or of this age"},
		}},
		{folder: "bam", open: "mini.rdat", excuses: []excuse{
			{place: `line 14, column (7|14|21)$`, note: "are a projection"},
			{place: `line 2[01], column 1$`, reason: "no fish of this age is mature, whatever its sex"},
			{place: `line (25|35),`, reason: "these only show where the grid ends, and which years effort is of"},
			{place: `line 54, column 1$`, reason: "this is a code for no value"},
		}},
		{folder: "wham/export", open: ".", excuses: []excuse{
			{place: `sdreport.csv, line 2,`, reason: "the model's parameters are not results"},
			{
				place:  `sdreport.csv, line ([3-9]|1.|20|3[3-9]|4[0-4]|5[1-6]), column 2`,
				reason: "a stock has no place for the sd of one age's N or F without their covariance, or of its catch",
			},
			{place: `summary.csv, .*column 2`, note: "which has the same SSB"},
		}},
		{folder: "wide", open: "catch_numbers.csv"},
		{folder: "saved", open: "clean.csv"},
		{folder: "saved", open: "sam-summary.csv"},
		{folder: "saved", open: "footer.csv", excuses: []excuse{{place: `line 8,`, note: "from line 8 on"}}},
		{folder: "tables", open: "catch-index.csv"},
		{folder: "tables", open: "ica.sum"},
		{folder: "tables", open: "lengths.csv"},
		{folder: "tables", open: "lengths-wide.csv"},
		{folder: "tables", open: "lengths-of-fish.csv"},
		{folder: "tables", open: "lengths-no-header.csv"},
		{folder: "tables", open: "own-headers.csv"},
		{folder: "tables", open: "sag.csv", options: stock.ReadOptions{Assessment: "101"}, excuses: []excuse{
			{place: `line ([89]|1.),`, reason: "the user chose the other assessment"},
			{place: `column 2$`, reason: "this is in the stock's name"},
			{
				place:  `line 5, column [89]`,
				reason: "a stray comma may have shifted this row's text, so the other rows count",
			},
		}},
		{folder: "tables", open: "year-classes.csv"},
	} {
		t.Run(path.Join(c.folder, c.open), func(t *testing.T) {
			t.Parallel()
			files := filesOf(t, c.folder, c.open)
			s, err := stock.ReadFS(files, c.open, c.options)
			require.NoError(t, err)

			for _, place := range unusedNumbers(t, files, c.open, c.options) {
				i := slices.IndexFunc(c.excuses, func(e excuse) bool {
					return regexp.MustCompile(e.place).MatchString(place)
				})
				if i < 0 {
					t.Errorf("the number at %s changes nothing", place)
				} else if c.excuses[i].reason == "" {
					noted(t, s.Notes, c.excuses[i].note)
				}
			}
		})
	}
}

// filesOf returns one file of a folder of test data, or for "." all of them.
func filesOf(t *testing.T, folder, name string) fstest.MapFS {
	t.Helper()
	disk := os.DirFS(path.Join("../testdata", folder))
	files := fstest.MapFS{}
	require.NoError(t, fs.WalkDir(disk, name, func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := fs.ReadFile(disk, name)
		files[name] = &fstest.MapFile{Data: content}
		return err
	}))
	return files
}

var numberInText = regexp.MustCompile(`\b[0-9]+(\.[0-9]+)?\b`)

// unusedNumbers returns the places of the numbers whose last digit makes no difference.
func unusedNumbers(t *testing.T, files fstest.MapFS, open string, o stock.ReadOptions) (unused []string) {
	t.Helper()
	read := func() string {
		s, err := stock.ReadFS(files, open, o)
		if err != nil {
			return err.Error()
		}
		text, err := json.Marshal(s)
		require.NoError(t, err)
		return string(text)
	}
	before := read()

	for _, name := range slices.Sorted(maps.Keys(files)) {
		content := files[name].Data
		for _, at := range numberInText.FindAllIndex(content, -1) {
			digit := &content[at[1]-1]
			original := *digit
			*digit = '0' + (original-'0'+1)%10
			isUnused := read() == before
			*digit = original
			if isUnused {
				lines := strings.Split(string(content[:at[1]]), "\n")
				column := len(numberInText.FindAllString(lines[len(lines)-1], -1))
				unused = append(unused, fmt.Sprintf("%s, line %d, column %d", name, len(lines), column))
			}
		}
	}
	return unused
}
