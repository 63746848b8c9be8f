package report

import (
	"bytes"
	"cmp"
	"io"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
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

func (l Labels) recruits() string {
	return "Recruits (" + cmp.Or(l.RecruitUnit, "input units") + ")"
}

// A Mark is a reference point to draw as a line.
type Mark struct {
	Name  string
	Value fishref.Value
}

func markAt(name string, x float64) Mark {
	return Mark{Name: name, Value: fishref.Defined(x)}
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

// Save creates a file in the format of the path's extension.
func (f Figure) Save(path string) error { return save(path, f.Write) }

// Write draws the figure as SVG, PNG or PDF.
func (f Figure) Write(w io.Writer, format Format) (err error) {
	if w == nil || !f.isDrawable() {
		return check.Invalid("a figure needs a writer, panels that are not nil, columns, " +
			"and a panel size from 1 to 200 cm")
	}
	defer func() {
		// gonum/plot panics on styles and ranges that it cannot draw.
		if cause := recover(); cause != nil {
			err = check.Invalid("the figure %q cannot be drawn: %v", f.Name, cause)
		}
	}()

	l := f.layOut()
	canvas, err := newCanvas(format, l.width, l.height)
	if err != nil {
		return err
	}
	f.draw(draw.New(canvas), l)

	var out bytes.Buffer
	if _, err := canvas.WriteTo(&out); err != nil {
		return err
	}
	content := out.Bytes()
	if format == SVG {
		content = forAnyFont(content)
	}
	_, err = w.Write(content)
	return err
}

// The limits of a figure, all well beyond real use.
const (
	mostColumns   = 100
	smallestPanel = vg.Centimeter
	largestPanel  = 200 * vg.Centimeter
)

func (f Figure) isDrawable() bool {
	isNil := func(p Panel) bool { return p.Plot == nil }
	fits := func(side vg.Length) bool { return side >= smallestPanel && side <= largestPanel }

	hasPanels := len(f.Panels) > 0 && !slices.ContainsFunc(f.Panels, isNil)
	hasColumns := f.Columns >= 1 && f.Columns <= mostColumns
	return hasPanels && hasColumns && fits(f.PanelWidth) && fits(f.PanelHeight)
}

func newCanvas(format Format, width, height vg.Length) (vg.CanvasWriterTo, error) {
	switch format {
	case SVG:
		return vgsvg.New(width, height), nil
	case PNG:
		const dotsPerInch = 144 // two to the point
		image := vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dotsPerInch))
		return vgimg.PngCanvas{Canvas: image}, nil
	case PDF:
		return pdfCanvas{Canvas: vgpdf.New(width, height)}, nil
	default:
		return nil, check.Invalid("a figure's format is svg, png or pdf, not %q", format)
	}
}
