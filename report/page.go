package report

import (
	"bytes"
	"cmp"
	_ "embed"
	"encoding/base64"
	"encoding/json"
	"html/template"
	"io"
	"strings"

	"gonum.org/v1/plot/vg"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/refpoints/ices"
)

// PageOptions are the settings of [WritePage].
type PageOptions struct {
	Labels Labels
	// Command, if given, is shown as the way to repeat the run.
	Command string
	// Sensitivity, if given, gets a section that says which choice matters most.
	Sensitivity *ices.SensitivityResult
	// Scenarios, if given, get a section with their assumptions and their notes.
	Scenarios *ices.AdviceSheet
}

//go:embed page.html
var pageHTML string

// pagePartsHTML defines the head, the tables, the notes and the figures of every page.
//
//go:embed pageparts.html
var pagePartsHTML string

// pageContent is what the template reads.
type pageContent struct {
	Name, Settings             string
	Result                     ices.Result
	Options                    PageOptions
	Points, Status, Candidates Table
	Figures                    []pageFigure
	Sensitivity                *pageSensitivity
	Scenarios                  *pageScenarios
}

type pageSensitivity struct {
	Effects, Alternatives, Notes Table
	Figure                       pageFigure
}

type pageFigure struct {
	Title, Caption string
	Images         []pageImage
}

type pageImage struct {
	Source      template.URL
	Description string
}

// WritePage writes one HTML page with the reference points and their bases, the
// stock's status, the notes, the figures, and the settings and seed. It holds all
// that it shows, and has no scripts.
func WritePage(w io.Writer, r ices.Result, o PageOptions) error {
	if w == nil {
		return check.Invalid("the writer is nil")
	}
	// The heading names the stock, so the figures do not.
	name := cmp.Or(o.Labels.Stock, r.Stock, "Stock")
	o.Labels.Stock = ""
	figures, err := pageFigures(r, o.Labels)
	if err != nil {
		return err
	}
	settings, err := json.MarshalIndent(r.Settings, "", "  ")
	if err != nil {
		return err
	}
	content := pageContent{
		Name:       plain(name),
		Settings:   string(settings),
		Result:     r,
		Options:    o,
		Points:     PointsTable(r),
		Status:     StatusTable(r),
		Candidates: CandidatesTable(r),
		Figures:    figures,
		Scenarios:  scenariosSection(o.Scenarios, r.Notes),
	}
	if o.Sensitivity != nil {
		content.Sensitivity, err = sensitivitySection(*o.Sensitivity, o.Labels)
		if err != nil {
			return err
		}
	}
	return writeHTML(w, pageHTML, content)
}

// writeHTML fills in a page's template, and writes all of it or nothing.
func writeHTML[T any](w io.Writer, html string, content T) error {
	functions := template.FuncMap{
		"isNumber":  Cell.isNumber,
		"isNumeric": Table.isNumeric,
		"percent":   wholePercent,
	}
	page, err := template.New("page").Funcs(functions).Parse(pagePartsHTML + html)
	if err != nil {
		return err
	}
	var out bytes.Buffer
	if err := page.Execute(&out, content); err != nil {
		return err
	}
	_, err = out.WriteTo(w)
	return err
}

func pageFigures(r ices.Result, l Labels) ([]pageFigure, error) {
	figures, err := AdviceFigures(r, l)
	if err != nil {
		return nil, err
	}
	var shown []pageFigure
	for _, f := range figures {
		figure, err := f.onPage(tallestImage)
		if err != nil {
			return nil, err
		}
		shown = append(shown, figure)
	}
	return shown, nil
}

func sensitivitySection(r ices.SensitivityResult, l Labels) (*pageSensitivity, error) {
	f, err := Sensitivity(r, l)
	if err != nil {
		return nil, err
	}
	figure, err := f.onPage(f.PanelHeight) // its rows need their room
	if err != nil {
		return nil, err
	}
	return &pageSensitivity{
		Effects:      EffectsTable(r),
		Alternatives: SensitivityTable(r),
		Notes:        SensitivityNotesTable(r),
		Figure:       figure,
	}, nil
}

func (f Figure) onPage(tallest vg.Length) (pageFigure, error) {
	images, err := f.images(tallest)
	if err != nil {
		return pageFigure{}, err
	}
	return pageFigure{Title: strings.ToUpper(f.Title[:1]) + f.Title[1:], Caption: f.Caption, Images: images}, nil
}

// A panel on the page is no larger than this, so that its text can still be read
// when it is shrunk to a narrow screen.
const (
	widestImage  = 13 * vg.Centimeter
	tallestImage = 9 * vg.Centimeter
)

// images draws each panel on its own, so that they stack on a narrow screen.
func (f Figure) images(tallest vg.Length) ([]pageImage, error) {
	var images []pageImage
	for _, p := range f.Panels {
		alone := Figure{
			Name:        f.Name,
			Panels:      []Panel{p},
			Columns:     oneColumn,
			PanelWidth:  min(f.PanelWidth, widestImage),
			PanelHeight: min(f.PanelHeight, tallest),
		}
		var svg bytes.Buffer
		if err := alone.Write(&svg, SVG); err != nil {
			return nil, err
		}
		// The address holds nothing but our own base64.
		source := template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg.Bytes()))
		images = append(images, pageImage{
			Source:      source,
			Description: p.Y.Label.Text + " against " + p.X.Label.Text,
		})
	}
	return images, nil
}
