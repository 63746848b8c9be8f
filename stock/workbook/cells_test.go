package workbook_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/stock"
)

func TestATableReadsTheSameHoweverItIsStored(t *testing.T) {
	lines := []string{"Year|SSB|F", "2001|41100.25|0.125", "2002|1065|1.234"}
	plain := partsOf(table("a", lines...))
	firstRow := func(row string) parts { return partsOf(table("a", lines[0], row, lines[2])) }
	stray := table("a", lines...)
	stray.xml = `<dimension ref="A1:XFD1048576"/>` + strings.Replace(stray.xml, "</sheetData>",
		`<row r="1048576"><c r="XFD1048576" s="1"/></row></sheetData>`, 1)
	unplaced := sheet{name: "a", xml: `<sheetData><row><c t="s"><v>0</v></c><c t="s"><v>1</v></c>` +
		`<c t="str"><v>F</v></c></row><row/><row><c><v>2001</v></c><c><v>41100.25</v></c><c><v>1.25E-1</v></c></row>` +
		`<row><c><v>2002</v></c><c><v>1065</v></c><c><v>1.234</v></c></row></sheetData>`}

	for name, p := range map[string]parts{
		"plain":                plain,
		"away from A1":         partsOf(tableAt("a", 7, 30, lines...)),
		"under a far title":    partsOf(table("a", `Cod; "A"`, "", "||"+lines[0], "||"+lines[1], "||"+lines[2])),
		"with a line end":      partsOf(table("a", "Year|SSB\n(t)|F", lines[1], lines[2])),
		"as text":              firstRow("'2001|' 41100.25|'0.125"),
		"as text with commas":  firstRow("2001|41.100,25|0,125"),
		"as formatted":         firstRow(`2001|@s="4"><v>41100.25</v>|@s="3"><v>0.125</v>`),
		"with a unit":          firstRow(`2001|@s="5"><v>41100.25</v>|0.125`),
		"as a formula":         firstRow(`2001|@><f>1/0</f><v>41100.25</v>|0.125`),
		"a date shown as year": firstRow(`@s="2"><v>37000</v>|41100.25|0.125`),
		"a year shown as date": firstRow(`@s="1"><v>2001</v>|41100.25|0.125`),
		"dated from 1904": firstRow(`@s="2"><v>35500</v>|41100.25|0.125`).
			with("<sheets>", `<workbookPr date1904="1"/><sheets>`),
		"with a vast range": partsOf(stray),
		"with no places":    partsOf(unplaced),
		"strict": plain.with(mainSpace, "http://purl.oclc.org/ooxml/spreadsheetml/main",
			linkSpace, "http://purl.oclc.org/ooxml/officeDocument/relationships"),
		"linked from the top": plain.with(`Target="worksheets`, `Target="/XL/Worksheets`),
		"beside empty sheets": partsOf(table("b"), table("a", lines...), table("c", "' ")),
	} {
		t.Run(name, func(t *testing.T) {
			s := p.read(t, stock.ReadOptions{})
			require.Equal(t, fishref.NewSeries(2001, []float64{41100.25, 1065}), s.Summary.SSB)
			require.Equal(t, fishref.NewSeries(2001, []float64{0.125, 1.234}), s.Summary.Fbar)
			require.Empty(t, s.Notes)
		})
	}
}

func TestDecimalIsOfTextAlone(t *testing.T) {
	p := partsOf(table("a", "Year|SSB", "2001|1.234", "2002|1,234"))
	_, err := readBytes(p.zipped(t), stock.ReadOptions{})
	require.ErrorContains(t, err, `row 3, column B: "1,234" could hold`)
	require.Equal(t, []float64{1.234, 1.234}, p.read(t, stock.ReadOptions{Decimal: ","}).Summary.SSB.Values)
	require.Equal(t, []float64{1.234, 1234}, p.read(t, stock.ReadOptions{Decimal: "."}).Summary.SSB.Values)
}

func TestEveryDigitIsKept(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	lines := []string{"Year|SSB"}
	var want []float64
	for i := range 200 {
		x := math.Exp(30 * random.NormFloat64())
		want = append(want, x)
		lines = append(lines, fmt.Sprintf("%d|%.17G", 1801+i, x))
	}
	require.Equal(t, want, partsOf(table("a", lines...)).read(t, stock.ReadOptions{}).Summary.SSB.Values)
}

func TestACellThatIsNoNumberIsNamed(t *testing.T) {
	for name, c := range map[string]struct{ row, want string }{
		"a typo":          {row: "2002|1O65", want: `row 6, column D: "1O65" is not a number`},
		"an error":        {row: `2002|@t="e"><v>#DIV/0!</v>`, want: `row 6, column D: "#DIV/0!" is not a number`},
		"an error first":  {row: `@t="e"><v>#REF!</v>|5`, want: `row 6, column C: "#REF!" is not a year`},
		"a newer error":   {row: `@t="e"><v>#SPILL!</v>|5`, want: `row 6, column C: "#VALUE!" is not a year`},
		"a date":          {row: `2002|@s="1"><v>37000</v>`, want: `row 6, column D: "2001-04-19" is not a number`},
		"a logical":       {row: `2002|@t="b"><v>1</v>`, want: `row 6, column D: "TRUE" is not a number`},
		"a formula":       {row: `2002|@><f>D5*2</f>`, want: `row 6, column D: "formula with no saved result"`},
		"an empty result": {row: `2002|@><f>D5*2</f><v/>`, want: `row 6, column D: "formula with no saved result"`},
		"a year again":    {row: "2001|5", want: "row 6, column C: 2001 was given before"},
	} {
		t.Run(name, func(t *testing.T) {
			p := partsOf(tableAt("cod", 4, 3, "Year|SSB", "2001|1100", c.row, "2003|900"))
			_, err := readBytes(p.zipped(t), stock.ReadOptions{})
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, `book.xlsx, sheet "cod", `+c.want)
		})
	}
}

func TestFormulas(t *testing.T) {
	t.Run("years with no results are no footer", func(t *testing.T) {
		p := partsOf(table("a", "Year|SSB", "2001|5", "@><f>A2+1</f>|6"))
		_, err := readBytes(p.zipped(t), stock.ReadOptions{})
		require.ErrorContains(t, err, `row 3, column A: "formula with no saved result" is not a year`)
	})
	t.Run("a total with no result is noted", func(t *testing.T) {
		s := partsOf(table("a", "Year|SSB", "2001|5", "Total|@><f>SUM(B2)</f>")).read(t, stock.ReadOptions{})
		require.Contains(t, notesOf(s), "formulas with no saved result: B3")
	})
	t.Run("an empty text and #N/A are gaps", func(t *testing.T) {
		p := partsOf(table("a", "Year|SSB", "2001|5", `2002|@t="str"><f>""</f><v></v>`, `2003|@t="e"><v>#N/A</v>`))
		require.Equal(t, []int{2001}, p.read(t, stock.ReadOptions{}).Summary.SSB.Years)
	})

	zero := partsOf(table("a", "Year|Catch", "2001|5", "2002|@><f>B2*2</f><v>0</v>", "2003|5"))
	t.Run("a result of zero stands", func(t *testing.T) {
		require.Equal(t, []float64{5, 0, 5}, zero.read(t, stock.ReadOptions{}).Summary.Catch.Values)
	})
	t.Run("a zero that awaits calculation does not", func(t *testing.T) {
		stale := zero.with("</sheets>", `</sheets><calcPr fullCalcOnLoad="1"/>`)
		_, err := readBytes(stale.zipped(t), stock.ReadOptions{})
		require.ErrorContains(t, err, "no saved result")
	})
}

func TestMergedCells(t *testing.T) {
	t.Run("a label goes to each of its rows", func(t *testing.T) {
		s := table("a", "Stock|Year|Catch", "cod|2001|5", "stale|2002|6", "had|2001|7", "|2002|8")
		got := partsOf(s.merging("A2:A3", "A4:A5")).read(t, stock.ReadOptions{Assessment: "cod"})
		require.Equal(t, []float64{5, 6}, got.Summary.Catch.Values)
	})
	t.Run("a header has two rows", func(t *testing.T) {
		s := table("natage", "Year|Age", "|1|2", "2001|100|50", "2002|110|55")
		got := partsOf(s.merging("A1:A2", "B1:C1")).read(t, stock.ReadOptions{})
		require.Equal(t, [][]float64{{100, 50}, {110, 55}}, got.N.Values)
	})
	t.Run("an amount counts once", func(t *testing.T) {
		s := table("a", "Year|Catch", "2001|5", "2002|", "2003|7")
		got := partsOf(s.merging("B2:B3")).read(t, stock.ReadOptions{})
		require.Equal(t, []int{2001, 2003}, got.Summary.Catch.Years)
		require.Contains(t, notesOf(got), "counts in its first cell only: B2")
	})
}

func TestHiddenRowsAndColumnsAreReadAndNoted(t *testing.T) {
	p := partsOf(table("a", "Year|SSB", "2001|5", "2002|6")).with(
		`<row r="3"`, `<row hidden="1" r="3"`,
		"<sheetData>", `<cols><col min="2" max="9" hidden="true"/></cols><sheetData>`)
	s := p.read(t, stock.ReadOptions{})
	require.Equal(t, []float64{5, 6}, s.Summary.SSB.Values)
	require.Contains(t, notesOf(s), "hidden rows, which are read like the rest: 3\n")
	require.Contains(t, notesOf(s), "hidden columns, which are read like the rest: B\n")
}
