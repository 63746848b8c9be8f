package report

import (
	"bytes"
	"cmp"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/files/newfile"
)

// Labels say what a figure is of. The library never knows the units of the data.
type Labels struct {
	Stock string
	// BiomassUnit and RecruitUnit are such as "tonnes" and "thousands".
	BiomassUnit, RecruitUnit string
}

func (l Labels) biomass(name string) string {
	return name + " (" + cmp.Or(l.BiomassUnit, "input units") + ")"
}
func (l Labels) recruits() string { return "Recruits (" + cmp.Or(l.RecruitUnit, "input units") + ")" }

// A Mark is a reference point to draw as a line.
type Mark struct {
	Name  string
	Value fishref.Value
}

// A Key is one entry of a legend.
type Key struct {
	Label  string
	Symbol plot.Thumbnailer
}

// A Panel is a plot and its keys, which are drawn below the figure so that they
// cover no data.
type Panel struct {
	*plot.Plot
	Keys []Key
}

// A Figure is a grid of panels.
type Figure struct {
	// Name suits a file, as in "stock-recruit".
	Name, Title, Caption string
	// Panels fill rows of so many Columns.
	Panels  []Panel
	Columns int
	// PanelWidth and PanelHeight are the room for each.
	PanelWidth, PanelHeight vg.Length
}

// A Format is a kind of file.
type Format string

// The formats of figures and of tables.
const (
	SVG      Format = "svg"
	PNG      Format = "png"
	PDF      Format = "pdf"
	Text     Format = "txt"
	Markdown Format = "md"
	CSV      Format = "csv"
)

func formatOf(path string) Format {
	return Format(strings.ToLower(strings.TrimPrefix(filepath.Ext(path), ".")))
}

// plain replaces control characters, which XML forbids and terminals obey.
func plain(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r == 0xfffe || r == 0xffff {
			return ' '
		}
		return r
	}, s)
}

// Save creates a file in the format of the path's extension.
func (f Figure) Save(path string) error {
	var content bytes.Buffer
	if err := f.Write(&content, formatOf(path)); err != nil {
		return err
	}
	return newfile.Write(path, content.Bytes())
}

// Write draws the figure as SVG, PNG or PDF.
func (f Figure) Write(w io.Writer, format Format) (err error) {
	size := func(l vg.Length) bool { return l >= vg.Centimeter && l <= 200*vg.Centimeter }
	if w == nil || len(f.Panels) == 0 || f.Columns < 1 || f.Columns > 100 || !size(f.PanelWidth) || !size(f.PanelHeight) ||
		slices.ContainsFunc(f.Panels, func(p Panel) bool { return p.Plot == nil }) {
		return check.Invalid("a figure needs a writer, panels that are not nil, columns, and a panel size from 1 to 200 cm")
	}
	defer func() {
		// gonum/plot panics on styles and ranges that it cannot draw.
		if cause := recover(); cause != nil {
			err = check.Invalid("the figure %q cannot be drawn: %v", f.Name, cause)
		}
	}()
	l := f.layOut()
	var canvas vg.CanvasWriterTo
	switch format {
	case SVG:
		canvas = vgsvg.New(l.width, l.height)
	case PNG:
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(l.width, l.height), vgimg.UseDPI(144))}
	case PDF:
		canvas = pdfCanvas{vgpdf.New(l.width, l.height)}
	default:
		return check.Invalid("a figure's format is svg, png or pdf, not %q", format)
	}
	f.draw(draw.New(canvas), l)
	var out bytes.Buffer
	if _, err := canvas.WriteTo(&out); err != nil {
		return err
	}
	content := out.Bytes()
	if format == SVG {
		// Arial has the same metrics, where Liberation is not installed.
		content = bytes.ReplaceAll(content, []byte("font-family:Liberation Sans;"), []byte("font-family:Liberation Sans,Arial,Helvetica,sans-serif;"))
	}
	_, err = w.Write(content)
	return err
}

const (
	margin      vg.Length = 8
	lineHeight  vg.Length = 13
	titleHeight vg.Length = 16
	symbolWidth vg.Length = 24
)

type layout struct {
	width, height  vg.Length
	rows           int
	title, caption []string
	legend         [][]Key
}

func keyWidth(k Key) vg.Length { return symbolWidth + 16 + textStyle(9).Width(k.Label) }

func (f Figure) layOut() layout {
	l := layout{width: vg.Length(f.Columns)*f.PanelWidth + 2*margin, rows: (len(f.Panels) + f.Columns - 1) / f.Columns}
	room := l.width - 2*margin
	l.title, l.caption = wrap(f.Title, textStyle(12), room), wrap(f.Caption, textStyle(9), room)
	var seen []string
	used := room
	for _, p := range f.Panels {
		for _, k := range p.Keys {
			if k.Label = plain(k.Label); slices.Contains(seen, k.Label) {
				continue
			}
			if used += keyWidth(k); used > room {
				l.legend, used = append(l.legend, nil), keyWidth(k)
			}
			seen, l.legend[len(l.legend)-1] = append(seen, k.Label), append(l.legend[len(l.legend)-1], k)
		}
	}
	l.height = vg.Length(l.rows)*f.PanelHeight + titleHeight*vg.Length(len(l.title)) + lineHeight*vg.Length(len(l.legend)+len(l.caption)) + 3*margin
	return l
}

func wrap(s string, style text.Style, width vg.Length) (lines []string) {
	for _, word := range strings.Fields(plain(s)) {
		if n := len(lines); n > 0 && style.Width(lines[n-1]+" "+word) <= width {
			lines[n-1] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

func (f Figure) draw(c draw.Canvas, l layout) {
	c.FillPolygon(white, []vg.Point{{}, {X: l.width}, {X: l.width, Y: l.height}, {Y: l.height}})
	y := l.height - margin
	write := func(lines []string, size, step vg.Length) {
		for _, line := range lines {
			y -= step
			c.FillText(textStyle(size), vg.Point{X: margin, Y: y + 1}, line)
		}
	}
	write(l.title, 12, titleHeight)
	grid := make([][]*plot.Plot, l.rows)
	for i := range grid {
		grid[i] = make([]*plot.Plot, f.Columns)
	}
	for i, p := range f.Panels {
		grid[i/f.Columns][i%f.Columns] = p.Plot
	}
	bottom := y - vg.Length(l.rows)*f.PanelHeight
	cells := plot.Align(grid, draw.Tiles{Rows: l.rows, Cols: f.Columns, PadX: 14, PadY: 10, PadTop: 6, PadRight: 6}, draw.Crop(c, margin, -margin, bottom, y-l.height))
	for i, p := range f.Panels {
		p.Draw(cells[i/f.Columns][i%f.Columns])
	}
	y = bottom - margin
	for _, row := range l.legend {
		x := margin
		y -= lineHeight
		for _, k := range row {
			if k.Symbol != nil {
				k.Symbol.Thumbnail(&draw.Canvas{Canvas: c.Canvas, Rectangle: vg.Rectangle{Min: vg.Point{X: x, Y: y + 2}, Max: vg.Point{X: x + symbolWidth, Y: y + 10}}})
			}
			c.FillText(textStyle(9), vg.Point{X: x + symbolWidth + 4, Y: y + 1}, k.Label)
			x += keyWidth(k)
		}
	}
	write(l.caption, 9, lineHeight)
}
