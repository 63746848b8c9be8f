package sagxml_test

import (
	"errors"
	"fmt"
	"math"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/reported"
)

var miniSSB = fishref.NewSeries(2001, []float64{1100, 1065, 1030, 995, 960, 925})

// upload returns the sample with some texts replaced, given in pairs.
func upload(t testing.TB, pairs ...string) string {
	t.Helper()
	text, err := os.ReadFile("../../../../testdata/sag/xml/upload.xml")
	require.NoError(t, err)
	return strings.NewReplacer(pairs...).Replace(string(text))
}

func try(text, assessment string) (stock.Stock, error) {
	return stock.Read(strings.NewReader(text), "sag.xml", stock.ReadOptions{Assessment: assessment})
}

func read(t *testing.T, text string) stock.Stock {
	t.Helper()
	s, err := try(text, "")
	require.NoError(t, err)
	return s
}

func TestAnUpload(t *testing.T) {
	s := read(t, upload(t))
	require.Equal(t, stock.FormatSAGXML, s.Format)
	require.Equal(t, "mini.27", s.Name)
	require.Equal(t, fishref.Range{First: 2, Last: 3}, s.Fbar)
	require.Equal(t, new(1), s.RecruitAge)
	require.Equal(t, miniSSB, s.Summary.SSB)
	require.Equal(t, fishref.NewSeries(2001, []float64{0.45, 0.495, 0.54, 0.585, 0.63}), s.Summary.Fbar)
	require.Equal(t, reported.Points{
		Blim:   fishref.Defined(700),
		Bpa:    fishref.Defined(980),
		Fmsy:   fishref.Defined(0.31),
		Others: []reported.NamedPoint{{Name: "FMGT", Value: 0.29}, {Name: "Bloss", Value: 650}},
	}, s.Reported.Points)

	survey, err := s.Column("Autumn survey")
	require.NoError(t, err)
	require.Equal(t, []float64{7.5, 6.5, 5.5, 4.5, 3.5}, survey.Values)
	require.Zero(t, s.Summary.Index.Len(), "a custom series has no role")
	require.Len(t, s.Notes, 1, "on its units")
}

func TestItReadsTheSameHoweverItIsWritten(t *testing.T) {
	want := read(t, upload(t))
	for name, text := range map[string]string{
		"on one line":      upload(t, "\n", ""),
		"padded":           upload(t, "<Year>", "<Year>\n  ", "</Catches>", " </Catches>"),
		"another encoding": upload(t, "utf-8", "ISO-8859-1"),
		"in a namespace":   regexp.MustCompile(`<(/?)([A-Z])`).ReplaceAllString(upload(t), "<${1}sag:$2"),
		"decimal commas":   regexp.MustCompile(`(>[0-9]+)\.([0-9]+<)`).ReplaceAllString(upload(t), "$1,$2"),
		"with gaps":        upload(t, "</Year>", "</Year><Discards>NA</Discards><Landings/>"),
		"an empty record":  upload(t, "</Assessment>", "<Fish_Data><Year></Year></Fish_Data></Assessment>"),
		"raw signs":        upload(t, "<Fage>", "<ModelName>A & B < 20 &amp; <![CDATA[<C>]]></ModelName><Fage>"),
		"points of zero":   upload(t, "<Flim>", "<Flim>0"),
		"wrapped":          upload(t, "<Assessment>", "<All><Assessment>", "</Assessment>", "</Assessment></All>"),
	} {
		t.Run(name, func(t *testing.T) { require.Equal(t, want, read(t, text)) })
	}
}

func TestOlderLayouts(t *testing.T) {
	for name, text := range map[string]string{
		"upload": `<Assessment><FishStock>cod-mini</FishStock><FAge>2-3</FAge><Blim>700</Blim>
			<FishData><Year>2001</Year><SSB>1100</SSB><Low_F>0.3</Low_F><F>0.45</F><YieldSSB>9</YieldSSB></FishData>
			<Sensitivity_Data><Age>1</Age><F>9</F></Sensitivity_Data></Assessment>`,
		"summary table": `<SummaryTable><fishstock>cod-mini</fishstock><Fage>2-3</Fage><Blim>700</Blim>
			<stockSizeDescription>Stock Size: SSB</stockSizeDescription>
			<fishingPressureDescription>Fishing Pressure: F</fishingPressureDescription>
			<lines><SummaryTableLines><Year>2001</Year><SSB>1100</SSB><F>0.45</F></SummaryTableLines></lines>
			</SummaryTable>`,
		"download": `<ArrayOfStockDownloadData><StockDownloadData><FishStock>cod-mini</FishStock><Year>2001</Year>
			<StockSize>1100</StockSize><StockSizeDescription>SSB</StockSizeDescription><FAge>2-3</FAge>
			<FishingPressure>0.45</FishingPressure><Blim>700</Blim></StockDownloadData></ArrayOfStockDownloadData>`,
	} {
		t.Run(name, func(t *testing.T) {
			s, err := try(text, "cod-mini")
			require.NoError(t, err)
			require.Equal(t, "cod-mini", s.Name)
			require.Equal(t, fishref.Range{First: 2, Last: 3}, s.Fbar)
			require.Equal(t, []float64{1100}, s.Summary.SSB.Values)
			require.Equal(t, []float64{0.45}, s.Summary.Fbar.Values)
			require.Equal(t, fishref.Defined(700), s.Reported.Points.Blim)
		})
	}
}

func TestBoundsNeedALevel(t *testing.T) {
	// The bounds are a factor of 1.25 from the estimate. The quantiles are from tables.
	for definition, z := range map[string]float64{
		"95%":                      1.959964,
		"90% CI":                   1.644854,
		"0.8":                      1.281552,
		"5th and 95th percentiles": 1.644854,
		"2.5% - 97.5%":             1.959964,
		"+/- 2*sd":                 2,
	} {
		t.Run(definition, func(t *testing.T) {
			sd := read(t, upload(t, "95%", definition)).Reported.Uncertainty.SSB
			require.Equal(t, miniSSB.Years, sd.Years)
			require.InEpsilon(t, math.Log(1.25)/z, sd.Values[5], 1e-6)
		})
	}
	for _, definition := range []string{"", "high and low", "95th percentile"} {
		t.Run("not "+definition, func(t *testing.T) {
			s := read(t, upload(t, "95%", definition))
			require.Zero(t, s.Reported.Uncertainty)
			_, err := s.Column("Low_StockSize")
			require.NoError(t, err)
		})
	}
}

func TestDescriptions(t *testing.T) {
	t.Run("an index is no SSB", func(t *testing.T) {
		s := read(t, upload(t, ">SSB<", ">B_index<"))
		require.Zero(t, s.Summary.SSB.Len())
		require.Equal(t, miniSSB, s.Summary.Index)
		require.False(t, s.Reported.Points.Blim.IsDefined())
		require.Contains(t, s.Reported.Points.Others, reported.NamedPoint{Name: "Blim", Value: 700})
		require.Zero(t, s.Reported.Uncertainty)
	})
	t.Run("a ratio is no F", func(t *testing.T) {
		s := read(t, upload(t, ">F<", ">F/Fmsy<"))
		require.Zero(t, s.Summary.Fbar.Len())
		require.False(t, s.Reported.Points.Fmsy.IsDefined())
	})
	for description, basis := range map[string]reported.SSBBasis{
		"Female SSB":       reported.FemaleBiomass,
		"Combined-sex SSB": "",
	} {
		t.Run(description, func(t *testing.T) {
			s := read(t, upload(t, ">SSB<", ">"+description+"<"))
			require.Equal(t, miniSSB, s.Summary.SSB)
			require.Equal(t, basis, s.Reported.SSBBasis)
		})
	}
}

func TestACustomSeriesCanBeNamedForARole(t *testing.T) {
	for _, name := range []string{"Autumn survey", "CustomSeries1"} {
		o := stock.ReadOptions{Columns: stock.ColumnNames{Index: name}}
		s, err := stock.Read(strings.NewReader(upload(t)), "sag.xml", o)
		require.NoError(t, err)
		require.Equal(t, 7.5, s.Summary.Index.Values[0])
	}
}

func TestPartsThatAreNotReadAreNoted(t *testing.T) {
	extra := "<Flength>20-40</Flength><Chart_Settings><ChartKey>1</ChartKey></Chart_Settings></Assessment>"
	s := read(t, upload(t, "</Assessment>", extra))
	require.Contains(t, conformance.NoteText(s.Notes), "were not read: Flength, Chart_Settings")
}

func TestSeveralAssessments(t *testing.T) {
	const one = "<Assessment><StockCode>cod</StockCode><AssessmentComponent>%s</AssessmentComponent>" +
		"<Fish_Data><Year>2001</Year><Catches>%d</Catches></Fish_Data></Assessment>"
	text := "<All>" + fmt.Sprintf(one, "North", 5) + fmt.Sprintf(one, "South", 6) + "</All>"
	_, err := try(text, "")
	several, ok := errors.AsType[*stock.SeveralError](err)
	require.True(t, ok, err)
	require.Equal(t, []string{"cod/North", "cod/South"}, several.Names)

	s, err := try(text, "cod/South")
	require.NoError(t, err)
	require.Equal(t, []float64{6}, s.Summary.Catch.Values)

	_, err = try(upload(t), "cod")
	require.ErrorContains(t, err, `no stock or assessment "cod"; set Assessment to one of "mini.27"`)
}

func TestFaultsAreNamed(t *testing.T) {
	for want, text := range map[string]string{
		"the XML is cut short":                                 upload(t, "</Assessment>", ""),
		"line 22: the XML is cut short or damaged":             upload(t, "1100</StockSize>", "1100</Stock>"),
		`<StockSize> of the record at line 18: "11OO" is not`:  upload(t, "<StockSize>1100", "<StockSize>11OO"),
		"<Year> of the record at line 28: 2001 was given befo": upload(t, "2002", "2001"),
		"<Catches> is given twice": upload(t, "<Catches>500",
			"<Catches>1</Catches><Catches>500"),
		"no values by year": "<Assessment><StockCode>cod</StockCode></Assessment>",
		"only years":        "<Fish_Data><Year>2001</Year></Fish_Data>",
		"nested more than":  "<Assessment>" + strings.Repeat("<a>", 100),
	} {
		t.Run(want, func(t *testing.T) {
			_, err := try(text, "")
			require.ErrorContains(t, err, want)
		})
	}
}

func TestEveryCutIsRefused(t *testing.T) {
	text := strings.TrimSpace(upload(t))
	for i := range len(text) {
		_, err := try(text[:i], "")
		require.Error(t, err, "cut at byte %d", i)
	}
}

func TestARealUpload(t *testing.T) {
	path := conformance.Path(t, "assessments", "sag-xml", "taf-san-sa6", "sag_upload.xml")
	s, err := stock.Open(path, stock.ReadOptions{})
	require.NoError(t, err)
	require.Equal(t, "san.sa.6", s.Name)
	require.Equal(t, new(0), s.RecruitAge)
	require.Equal(t, fishref.Range{First: 1983, Last: 2018}, s.Summary.Catch.Span())
	require.Equal(t, 363.7, s.Summary.Catch.Values[0])
	require.Equal(t, 0.014, s.Summary.Catch.Values[35])
}

func FuzzXML(f *testing.F) {
	conformance.FuzzText(f, "sag.xml", stock.ReadOptions{}, upload(f),
		"<A><B><FishStock>a</FishStock><Blim>1</Blim></B>"+
			"<B><FishStock>b</FishStock><l><r><Year>1</Year></r></l></B></A>")
}
