package workbook

import (
	"regexp"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// A dateStyle is what a number format makes of a number. A date is stored as a count
// of days, and only its format says that it is one.
type dateStyle uint8

const (
	noDate dateStyle = iota
	yearOnly
	wholeDate
)

// dateStyles has an entry for each of a workbook's styles.
func dateStyles(f *excelize.File) (styles []dateStyle) {
	if f.Styles == nil || f.Styles.CellXfs == nil {
		return nil
	}
	custom := map[int]dateStyle{}
	if f.Styles.NumFmts != nil {
		for _, format := range f.Styles.NumFmts.NumFmt {
			custom[format.NumFmtID] = styleOfCode(format.FormatCode)
		}
	}
	for _, style := range f.Styles.CellXfs.Xf {
		id := 0
		if style.NumFmtID != nil {
			id = *style.NumFmtID
		}
		meaning, isCustom := custom[id]
		if !isCustom && isBuiltInDate(id) {
			meaning = wholeDate
		}
		styles = append(styles, meaning)
	}
	return styles
}

// isBuiltInDate knows the formats that a file gives by number alone. Those from 27 on
// are East Asian.
func isBuiltInDate(id int) bool {
	return (id >= 14 && id <= 17) || id == 22 || (id >= 27 && id <= 36) || (id >= 50 && id <= 58)
}

// literals are the parts of a format that are shown as they stand, or not at all.
var literals = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].`)

func styleOfCode(code string) dateStyle {
	code = strings.ToLower(literals.ReplaceAllString(code, ""))
	switch {
	case !strings.ContainsAny(code, "yd") && !strings.Contains(code, "mmm"):
		return noDate
	case strings.ContainsAny(code, "#?") || strings.Contains(code, "standard"): // LibreOffice's General
		return noDate
	case !strings.ContainsAny(code, "md"):
		return yearOnly
	}
	return wholeDate
}

// numberOrDate returns a stored number, or the text of the date that it is.
func (w *workbook) numberOrDate(x float64, style int) (float64, string) {
	// Days outside these, which are 1910 and 2200, are years or amounts in the wrong format.
	const earliest, latest = 3654, 109575
	if style < 0 || style >= len(w.dates) || w.dates[style] == noDate || x < earliest || x > latest {
		return x, ""
	}
	date, err := excelize.ExcelDateToTime(x, w.is1904)
	switch {
	case err != nil:
		return x, ""
	case w.dates[style] == yearOnly:
		return float64(date.Year()), ""
	}
	return 0, date.Format(time.DateOnly)
}
