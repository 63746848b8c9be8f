package workbook_test

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/stock"
)

func small() parts { return partsOf(table("a", "Year|SSB", "2001|5", "2002|6")) }

func TestOtherArchivesAreNamed(t *testing.T) {
	for want, p := range map[string]parts{
		"OpenDocument": {"mimetype": "", "content.xml": ""},
		"Word":         {"_rels/.rels": "", "word/document.xml": ""},
		".xlsb":        {"_rels/.rels": "", "xl/workbook.bin": ""},
		"unpack it":    {"natage.csv": "Year,1\n2001,5\n"},
	} {
		t.Run(want, func(t *testing.T) {
			_, err := readBytes(p.zipped(t), stock.ReadOptions{})
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, want)
		})
	}
}

func TestDamageIsRefused(t *testing.T) {
	lacking := small()
	delete(lacking, firstSheet)
	for name, p := range map[string]parts{
		"a sheet cut short":    small().with("</sheetData></worksheet>", ""),
		"a missing sheet":      lacking,
		"rows out of order":    small().with(`<row r="3"`, `<row r="1"`),
		"a row past the last":  small().with(`<row r="3"`, `<row r="1048577"`),
		"cells out of order":   small().with(`r="B2"`, `r="A2"`),
		"a text that is not":   small().with(`<c r="B2" >`, `<c r="B2" t="s">`),
		"two sheets of a name": partsOf(table("a", "1"), table("A", "1")),
	} {
		t.Run(name, func(t *testing.T) {
			_, err := readBytes(p.zipped(t), stock.ReadOptions{})
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, "cut short or damaged")
		})
	}
}

func TestNoCutOrChangedByteGivesOtherNumbers(t *testing.T) {
	file := small().zipped(t)
	for i := range file {
		_, err := readBytes(file[:i], stock.ReadOptions{})
		require.Error(t, err, "cut at byte %d", i)

		changed := bytes.Clone(file)
		changed[i] ^= 0x11
		if s, err := readBytes(changed, stock.ReadOptions{}); err == nil {
			require.Equal(t, fishref.NewSeries(2001, []float64{5, 6}), s.Summary.SSB, "byte %d", i)
		}
	}
}

func TestWhatWouldTakeVastMemoryIsRefused(t *testing.T) {
	rows := func(n int, cells string) sheet {
		return sheet{name: "a", xml: "<sheetData>" + strings.Repeat("<row>"+cells+"</row>", n) + "</sheetData>"}
	}
	farApart := `<c><v>1</v></c><c r="XFD1"><v>1</v></c>`
	for name, p := range map[string]parts{
		"deep nesting":      small().with("<sheetData>", strings.Repeat("<a>", 100)+"<sheetData>"),
		"a long text":       small().with("SSB", strings.Repeat("x", 300_000)),
		"many attributes":   small().with("<sheetData", "<sheetData"+strings.Repeat(` a=""`, 100_000)),
		"many styles":       small().with("<cellXfs>", "<cellXfs>"+strings.Repeat("<xf/>", 500_000)),
		"a wide table":      partsOf(rows(1500, farApart)),
		"a wider table":     partsOf(rows(4000, farApart)),
		"one text repeated": partsOf(rows(2000, `<c t="s"><v>0</v></c>`)).with("Year", strings.Repeat("x", 200_000)),
	} {
		t.Run(name, func(t *testing.T) {
			_, err := readBytes(p.zipped(t), stock.ReadOptions{})
			require.ErrorIs(t, err, fishref.ErrTooLarge)
		})
	}
}

// declaring returns a small workbook in which one part claims another size.
func declaring(t *testing.T, p parts, name string, size uint64) []byte {
	t.Helper()
	file := p.zipped(t)
	in, err := zip.NewReader(bytes.NewReader(file), int64(len(file)))
	require.NoError(t, err)
	var changed bytes.Buffer
	out := zip.NewWriter(&changed)
	for _, f := range in.File {
		if f.Name == name {
			f.UncompressedSize64 = size
		}
		require.NoError(t, out.Copy(f))
	}
	require.NoError(t, out.Close())
	return changed.Bytes()
}

func TestSizesInTheArchive(t *testing.T) {
	t.Run("a vast sheet is not unpacked", func(t *testing.T) {
		_, err := readBytes(declaring(t, small(), firstSheet, 1<<31), stock.ReadOptions{})
		require.ErrorIs(t, err, fishref.ErrTooLarge)
	})
	t.Run("a sheet is held to its size", func(t *testing.T) {
		_, err := readBytes(declaring(t, small(), firstSheet, 100), stock.ReadOptions{})
		require.ErrorContains(t, err, "damaged")
	})
	t.Run("a vast picture does not count", func(t *testing.T) {
		p := small()
		p["xl/media/image1.png"] = "picture"
		_, err := readBytes(declaring(t, p, "xl/media/image1.png", 1<<31), stock.ReadOptions{})
		require.NoError(t, err)
	})
}

func requireSound(t *testing.T, file []byte) {
	t.Helper()
	s, err := readBytes(file, stock.ReadOptions{})
	if err != nil {
		require.NotContains(t, fmt.Sprint(err), "runtime error")
		return
	}
	require.NoError(t, s.Validate())
	_, err = json.Marshal(s)
	require.NoError(t, err)
}

func FuzzArchive(f *testing.F) {
	mini, err := os.ReadFile(testdata + "workbook/mini.xlsx")
	require.NoError(f, err)
	f.Add(mini)
	f.Add(small().zipped(f))
	f.Fuzz(requireSound)
}

// FuzzSheet gets past the archive's checksums.
func FuzzSheet(f *testing.F) {
	f.Add("a", table("a", "Year|SSB", `2001|@s="1"><f>1</f><v>5</v>`, `2002|@t="s"><v>1</v>`).merging("A2:A3").xml)
	f.Add("natage", tableAt("a", 2, 3, "|1|2+", "2001|1,5|2.5").xml)
	f.Add("cn", table("a", "Catch", "1|2", "2001|2002", "1|3", "1", "10|20|30", "|21|31").xml)
	f.Fuzz(func(t *testing.T, name, xml string) { requireSound(t, partsOf(sheet{name: name, xml: xml}).zipped(t)) })
}
