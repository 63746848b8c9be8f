package report

import (
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The spacing of a figure, in points.
const (
	margin      vg.Length = 8
	titleHeight vg.Length = 16
	lineHeight  vg.Length = 13
	// baseline is where text is set, from the foot of its line.
	baseline vg.Length = 1

	columnGap vg.Length = 14
	rowGap    vg.Length = 10
	// gridInset is left above the panels and to their right.
	gridInset vg.Length = 6
)

// The spacing of a key, in points. Its symbol's bottom and top are from the foot
// of its line.
const (
	symbolWidth  vg.Length = 24
	symbolBottom vg.Length = 2
	symbolTop    vg.Length = 10
	labelGap     vg.Length = 4
	keyGap       vg.Length = 12
)

// A layout has, from the top: the title, the rows of panels, the legend and the caption.
type layout struct {
	width, height  vg.Length
	rows           int
	title, caption []string
	legend         [][]Key
}

func (f Figure) layOut() layout {
	width := vg.Length(f.Columns)*f.PanelWidth + 2*margin
	room := width - 2*margin
	l := layout{
		width:   width,
		rows:    (len(f.Panels) + f.Columns - 1) / f.Columns,
		title:   wrapText(f.Title, textStyle(titleSize), room),
		caption: wrapText(f.Caption, textStyle(captionSize), room),
		legend:  wrapKeys(f.distinctKeys(), room),
	}
	l.height = vg.Length(l.rows) * f.PanelHeight
	l.height += titleHeight * vg.Length(len(l.title))
	l.height += lineHeight * vg.Length(len(l.legend)+len(l.caption))
	l.height += 3 * margin // at the top, below the panels and at the foot
	return l
}

// distinctKeys returns the first key of each label.
func (f Figure) distinctKeys() []Key {
	var keys []Key
	for _, p := range f.Panels {
		for _, k := range p.Keys {
			k.Label = plain(k.Label)
			isRepeat := slices.ContainsFunc(keys, func(earlier Key) bool { return earlier.Label == k.Label })
			if !isRepeat {
				keys = append(keys, k)
			}
		}
	}
	return keys
}

func keyWidth(k Key) vg.Length {
	return symbolWidth + labelGap + keyGap + textStyle(legendSize).Width(k.Label)
}

// wrapKeys breaks the keys into rows that fit a width.
func wrapKeys(keys []Key, width vg.Length) [][]Key {
	var rows [][]Key
	var used vg.Length
	for _, k := range keys {
		needed := keyWidth(k)
		if len(rows) == 0 || used+needed > width {
			rows = append(rows, nil)
			used = 0
		}
		last := len(rows) - 1
		rows[last] = append(rows[last], k)
		used += needed
	}
	return rows
}

// wrapText breaks text into lines that fit a width.
func wrapText(s string, style text.Style, width vg.Length) []string {
	var lines []string
	for _, word := range strings.Fields(plain(s)) {
		last := len(lines) - 1
		if last >= 0 && style.Width(lines[last]+" "+word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

// draw works down the canvas, whose y runs upward.
func (f Figure) draw(c draw.Canvas, l layout) {
	c.FillPolygon(white, []vg.Point{{}, {X: l.width}, {X: l.width, Y: l.height}, {Y: l.height}})

	y := l.height - margin
	for _, line := range l.title {
		y -= titleHeight
		c.FillText(textStyle(titleSize), vg.Point{X: margin, Y: y + baseline}, line)
	}

	bottom := y - vg.Length(l.rows)*f.PanelHeight
	f.drawPanels(draw.Crop(c, margin, -margin, bottom, y-l.height), l.rows)

	y = bottom - margin
	for _, row := range l.legend {
		y -= lineHeight
		drawKeys(c, row, y)
	}
	for _, line := range l.caption {
		y -= lineHeight
		c.FillText(textStyle(captionSize), vg.Point{X: margin, Y: y + baseline}, line)
	}
}

// drawPanels fills the canvas with the panels, their axes in line.
func (f Figure) drawPanels(c draw.Canvas, rows int) {
	grid := make([][]*plot.Plot, rows)
	for i := range grid {
		grid[i] = make([]*plot.Plot, f.Columns)
	}
	for i, p := range f.Panels {
		grid[i/f.Columns][i%f.Columns] = p.Plot
	}
	spacing := draw.Tiles{
		Rows:     rows,
		Cols:     f.Columns,
		PadX:     columnGap,
		PadY:     rowGap,
		PadTop:   gridInset,
		PadRight: gridInset,
	}
	cells := plot.Align(grid, spacing, c)
	for i, p := range f.Panels {
		p.Draw(cells[i/f.Columns][i%f.Columns])
	}
}

// drawKeys draws one row of the legend, with its foot at y.
func drawKeys(c draw.Canvas, keys []Key, y vg.Length) {
	x := margin
	for _, k := range keys {
		if k.Symbol != nil {
			box := vg.Rectangle{
				Min: vg.Point{X: x, Y: y + symbolBottom},
				Max: vg.Point{X: x + symbolWidth, Y: y + symbolTop},
			}
			k.Symbol.Thumbnail(&draw.Canvas{Canvas: c.Canvas, Rectangle: box})
		}
		c.FillText(textStyle(legendSize), vg.Point{X: x + symbolWidth + labelGap, Y: y + baseline}, k.Label)
		x += keyWidth(k)
	}
}
