package synthesis_test

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/stock"
)

const testdata = "../../../../testdata/synthesis/"

func samples() map[string]design {
	return map[string]design{
		"current": with(func(d *design) { d.sexes, d.fleets, d.discards = 2, 2, true }),
		"older":   with(func(d *design) { d.isOld, d.discards = true, true }),
	}
}

func TestSamples(t *testing.T) {
	for folder, d := range samples() {
		t.Run(folder, func(t *testing.T) {
			s, err := stock.Open(testdata+folder, stock.ReadOptions{})
			require.NoError(t, err)
			require.Equal(t, stock.FormatStockSynthesis, s.Format)
			requireTruth(t, d, s)
		})
	}
}

func TestResavedReportsReadTheSame(t *testing.T) {
	report := samples()["current"].report()
	want, err := stock.Read(strings.NewReader(report), "Report.sso", stock.ReadOptions{})
	require.NoError(t, err)

	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err = w.Write([]byte(report))
	require.NoError(t, err)
	require.NoError(t, w.Close())

	for name, text := range map[string]string{
		"gzip":             packed.String(),
		"Windows":          "\ufeff" + strings.ReplaceAll(report, "\n", "\r\n"),
		"tabs":             strings.ReplaceAll(report, " ", "\t"),
		"commas":           strings.NewReplacer(" ", ",", "\n", ",,\n").Replace(report),
		"decimal commas":   edited(t, strings.ReplaceAll(report, " ", ";"), `(;\d+)\.`, "$1,"),
		"no blank lines":   strings.ReplaceAll(report, "\n\n", "\n"),
		"more blank lines": strings.ReplaceAll(report, "\n", " \n\n "),
		"no last line end": strings.TrimSpace(report),
	} {
		t.Run(name, func(t *testing.T) {
			got, err := stock.Read(strings.NewReader(text), "Report.sso", stock.ReadOptions{})
			require.NoError(t, err)
			require.Equal(t, want, got)
		})
	}
}

func TestDamagedReports(t *testing.T) {
	for name, tc := range map[string]struct{ pattern, replacement, want string }{
		"a word": {
			pattern: `(2002 1 B) \S+`, replacement: "$1 many", want: `column 10: "many" is not a number`,
		},
		"a short row": {pattern: `(2002 1 B) \S+`, replacement: "$1", want: "has 13 values, but its header has 14"},
		"a lost row":  {pattern: `^.*2002 1 B.*\n`, want: "no row for Area 1, Morph 1, Yr 2002, Seas 1"},
		"a lost year": {pattern: `^1 2002 TIME.*\n`, want: "TIME_SERIES has no row for Area 1, Yr 2002"},
		"a repeated row": {
			pattern: `2003 1 B`, replacement: "2002 1 B", want: "has a row for Area 1, Morph 1, Yr 2002",
		},
		"negative fish": {pattern: `(2002 1 B) `, replacement: "$1 -", want: "N at age 0 in 2002 is -"},
		"a negative haul": {
			pattern: `(dead 1 2002 1) `, replacement: "$1 -", want: "fleet 1: the catch at age 0 in 2002",
		},
		"no fish":         {pattern: ` B .*`, replacement: " B 0 0 0 0 0", want: "has no fish"},
		"a lost column":   {pattern: `Recruit_0`, replacement: "R", want: "TIME_SERIES has no column Recruit_0"},
		"a lost fleet":    {pattern: `^1 1 dead`, replacement: "1 2 dead", want: "lacks fleet 1"},
		"an odd age":      {pattern: `Beg/Mid 0 1 2`, replacement: "Beg/Mid 0 1 7", want: `"7" is not the age 2`},
		"a wild season":   {pattern: `2002 TIME 1`, replacement: "2002 TIME 2000000000", want: "cannot have a row for"},
		"weights cut off": {pattern: `^1 2004 1 .*\n\nSELEX_database\n`, want: "no row for Morph 1, Yr 2004"},
		"odd durations":   {pattern: `Durations: 1`, replacement: "Durations: 1 1", want: "each of the 1 seasons"},
		"no results":      {pattern: `^TIME_SERIES`, replacement: "NOTHING", want: "has no TIME_SERIES"},
		"an old version":  {pattern: `#V3.30.22.00`, replacement: "SS-V3.04b", want: "Stock Synthesis 3.04"},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := open(edited(t, plain().report(), tc.pattern, tc.replacement), "", stock.ReadOptions{})
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, "Report.sso")
			require.ErrorContains(t, err, tc.want)
		})
	}

	_, err := open(edited(t, plain().report(), `2002 TIME`, "99999 TIME"), "", stock.ReadOptions{})
	require.ErrorIs(t, err, fishref.ErrTooLarge)
}

// Past the last section that a report promises, a cut may only lose what a note tells of.
func TestReportsCutShort(t *testing.T) {
	for name, d := range samples() {
		t.Run(name, func(t *testing.T) {
			report := d.report()
			promised := strings.LastIndex(report, "\nBIOLOGY")
			for size := 1; size < len(report); size += 7 {
				s, err := open(report[:size], "", stock.ReadOptions{})
				if size < promised {
					require.Error(t, err, "%d bytes", size)
				} else if err == nil {
					requireTruth(t, d, s)
				}
			}
		})
	}
}

// Whatever one word is changed to, a report reads as a valid stock or is refused.
func TestWildWords(t *testing.T) {
	wild := []string{"0", "-1", "2", "9", "99999", "1e-300", "1e308", "-1e308", "nan", "-1.#IND", "_", "", "\n"}
	r := rand.New(rand.NewPCG(1, 5))
	for _, d := range []design{
		with(func(d *design) { d.sexes, d.discards, d.maleShare, d.settleDelay = 2, true, 0.5, 0.5 }),
		with(func(d *design) { d.isOld, d.isPope, d.seasons, d.discards, d.laysEggs = true, true, 2, true, true }),
	} {
		report := d.report()
		words := regexp.MustCompile(`\S+`).FindAllStringIndex(report, -1)
		for range 300 {
			word := words[r.IntN(len(words))]
			text := report[:word[0]] + wild[r.IntN(len(wild))] + report[word[1]:]
			s, err := open(text, forecastReport, stock.ReadOptions{})
			if err != nil {
				require.ErrorContains(t, err, "Report.sso")
				continue
			}
			require.NoError(t, s.Validate(), text)
			_, err = json.Marshal(s)
			require.NoError(t, err, text)
		}
	}
}

func TestOtherFilesAreRefusedByName(t *testing.T) {
	for want, text := range map[string]string{
		"ss_summary.sso":      "#V3.30.22.00\ndata.ss #_DataFile\ncontrol.ss #_Control\n",
		"Forecast-report.sso": forecastReport,
		"CompReport.sso":      "#V3.30.22.00\nStartTime: today\nSize_Bins_pop\n",
		"starter file":        "data.ss\ncontrol.ss\n0 # 0=use init values in control file; 1=use ss.par\n",
		"control file":        "#V3.30\n0\n1 #_N_Growth_Patterns\n",
		"data file":           "#C made up\n1971 #_StartYr\n2001 #_EndYr\n",
		"forecast file":       "#V3.30\n1 # Benchmarks: 0=skip; 1=calc\n1 #Bmark_relF_Basis\n",
		"not a whole report":  "#V3.24Z\nactive-i active-j\n",
	} {
		t.Run(want, func(t *testing.T) {
			_, err := stock.Read(strings.NewReader(text), "file", stock.ReadOptions{})
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, want)
		})
	}
}

func FuzzReport(f *testing.F) {
	busy := with(func(d *design) { d.isOld, d.isPope, d.seasons, d.laysEggs = true, true, 2, true })
	conformance.FuzzText(f, "Report.sso", stock.ReadOptions{}, plain().report(), samples()["older"].report(),
		busy.report())
}

func FuzzForecastReport(f *testing.F) {
	report := plain().report()
	f.Add(forecastReport + "SR_parm for benchmark: 7.6 0.9 0.6 0 0 10000\n")
	f.Add("#_SPR outputs use biology averaged over years: 2001 2002\nset_Fmsy=Fspr\n")
	f.Fuzz(func(t *testing.T, forecast string) {
		s, err := open(report, forecast, stock.ReadOptions{})
		require.NoError(t, err)
		require.NoError(t, s.Validate())
	})
}
