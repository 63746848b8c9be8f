package workbook_test

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"fmt"
	"html"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/workbook"
)

const (
	testdata  = "../../testdata/"
	mainSpace = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
	linkSpace = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"

	firstSheet = "xl/worksheets/sheet1.xml"
)

// A sheet is the XML of one, written by hand so that the tests do not lean on the decoder.
type sheet struct{ name, state, xml string }

// table returns a sheet of lines whose cells are parted by bars.
func table(name string, lines ...string) sheet { return tableAt(name, 1, 1, lines...) }

// tableAt puts the first cell at a row and a column. A cell that begins with ' is text,
// and one that begins with @ is the rest of its own element.
func tableAt(name string, top, left int, lines ...string) sheet {
	var rows strings.Builder
	for i, line := range lines {
		fmt.Fprintf(&rows, `<row r="%d">`, top+i)
		for j, cell := range strings.Split(line, "|") {
			place, _ := excelize.CoordinatesToCellName(left+j, top+i)
			if cell != "" {
				fmt.Fprintf(&rows, `<c r="%s" %s</c>`, place, cellXML(cell))
			}
		}
		rows.WriteString("</row>")
	}
	return sheet{name: name, xml: "<sheetData>" + rows.String() + "</sheetData>"}
}

func cellXML(cell string) string {
	if raw, isRaw := strings.CutPrefix(cell, "@"); isRaw {
		return raw
	}
	if _, err := strconv.ParseFloat(cell, 64); err == nil {
		return "><v>" + cell + "</v>"
	}
	return `t="inlineStr"><is><t>` + html.EscapeString(strings.TrimPrefix(cell, "'")) + "</t></is>"
}

func (s sheet) merging(areas ...string) sheet {
	s.xml += `<mergeCells><mergeCell ref="` + strings.Join(areas, `"/><mergeCell ref="`) + `"/></mergeCells>`
	return s
}

// styles are, from 0: general, a date, a year, a percentage, thousands, and a unit with a d in it.
const styles = `<styleSheet xmlns="` + mainSpace + `"><numFmts>
	<numFmt numFmtId="164" formatCode="yyyy"/><numFmt numFmtId="165" formatCode="#,##0,"/>
	<numFmt numFmtId="166" formatCode="0 &quot;per day&quot;;[Red]0"/></numFmts>
	<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="9"/>
	<xf numFmtId="165"/><xf numFmtId="166"/></cellXfs></styleSheet>`

// parts are the files of an archive, by name.
type parts map[string]string

func partsOf(sheets ...sheet) parts {
	link := func(id, kind, target string) string {
		return fmt.Sprintf(`<Relationship Id="%s" Type="%s/%s" Target="%s"/>`, id, linkSpace, kind, target)
	}
	p := parts{
		"_rels/.rels":   "<Relationships>" + link("w", "officeDocument", "xl/workbook.xml") + "</Relationships>",
		"xl/styles.xml": styles,
		"xl/sharedStrings.xml": `<sst xmlns="` + mainSpace + `"><si><t>Year</t></si>` +
			`<si><r><t>SS</t></r><r><t>B</t></r></si></sst>`,
	}
	links := link("s", "styles", "styles.xml") + link("t", "sharedStrings", "sharedStrings.xml")
	listed := ""
	for i, s := range sheets {
		id := fmt.Sprint("sheet", i+1)
		links += link(id, "worksheet", "worksheets/"+id+".xml")
		listed += fmt.Sprintf(`<sheet name="%s" sheetId="%d" state="%s" r:id="%s"/>`, s.name, i+1, s.state, id)
		p["xl/worksheets/"+id+".xml"] = `<worksheet xmlns="` + mainSpace + `">` + s.xml + "</worksheet>"
	}
	p["xl/_rels/workbook.xml.rels"] = "<Relationships>" + links + "</Relationships>"
	p["xl/workbook.xml"] = fmt.Sprintf(`<workbook xmlns="%s" xmlns:r="%s"><sheets>%s</sheets></workbook>`,
		mainSpace, linkSpace, listed)
	return p
}

// with replaces texts, given in pairs, in every part.
func (p parts) with(pairs ...string) parts {
	changed := parts{}
	for name, text := range p {
		changed[name] = strings.NewReplacer(pairs...).Replace(text)
	}
	return changed
}

func (p parts) zipped(t testing.TB) []byte {
	t.Helper()
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for _, name := range slices.Sorted(maps.Keys(p)) {
		w, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Store})
		require.NoError(t, err)
		_, err = w.Write([]byte(p[name]))
		require.NoError(t, err)
	}
	require.NoError(t, archive.Close())
	return file.Bytes()
}

func readBytes(file []byte, o stock.ReadOptions) (stock.Stock, error) {
	o.Workbooks = workbook.Reader{}
	return stock.Read(bytes.NewReader(file), "book.xlsx", o)
}

func (p parts) read(t *testing.T, o stock.ReadOptions) stock.Stock {
	t.Helper()
	s, err := readBytes(p.zipped(t), o)
	require.NoError(t, err)
	return s
}

// pasted returns a file of the test data with each field in a cell.
func pasted(t *testing.T, name, file string, fields func(string) []string) sheet {
	t.Helper()
	text, err := os.ReadFile(testdata + file)
	require.NoError(t, err)
	var lines []string
	for line := range strings.Lines(string(text)) {
		lines = append(lines, strings.Join(fields(strings.TrimSpace(line)), "|"))
	}
	return table(name, lines...)
}

// numbersOf returns a stock as JSON, less what depends on the names of its files.
func numbersOf(t *testing.T, s stock.Stock) string {
	t.Helper()
	s.Name = ""
	s.Notes = nil
	text, err := json.Marshal(s)
	require.NoError(t, err)
	return string(text)
}

func notesOf(s stock.Stock) (all string) {
	for _, n := range s.Notes {
		all += n.Text + "\n"
	}
	return all
}
