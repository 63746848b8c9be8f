package report

import (
	"bytes"
	"cmp"
	_ "embed"
	"encoding/base64"
	"encoding/json"
	"html/template"
	"io"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/srr"
)

// AdviceFigures returns the figures that go with a table of reference points.
func AdviceFigures(r ices.Result, l Labels) ([]Figure, error) {
	var figures []Figure
	var failure error
	add := func(f Figure, err error) { figures, failure = append(figures, f), cmp.Or(failure, err) }
	in, limits := r.Inputs, []Mark{{"Blim", r.Blim.Value}, {"Bpa", r.Bpa.Value}}
	marks := Marks{limits, []Mark{{"Flim", r.Flim.Value}, {"Fpa", r.Fpa.Value}, {"Fmsy", r.Fmsy.Value}}}
	if r.MSYBtrigger.Value != r.Bpa.Value {
		marks.SSB = append(slices.Clone(limits), Mark{"MSY Btrigger", r.MSYBtrigger.Value})
	}
	models := r.Settings.Models
	if r.Settings.BreakAtBlim {
		models = []srr.Model{srr.HockeyStickModel{Breakpoint: r.Blim.Value.Or(0)}}
	} else if len(models) == 0 {
		models = srr.DefaultModels()
	}
	overlay := Overlay{Band: in.Model.Recruitment, Marks: limits}
	for _, m := range models {
		if m == nil {
			return nil, check.Invalid("a model of the settings is nil")
		}
		fit, err := m.Fit(in.Pairs)
		overlay.Curves, failure = append(overlay.Curves, fit.Draw()), cmp.Or(failure, err)
	}
	add(StockRecruit(in.Pairs, overlay, l))
	add(History(in.History, marks, l))
	if _, _, years := paired(in.History.SSB, in.History.Fbar); len(years) > 0 {
		add(Phase(in.History, marks, l))
	}
	if r.MSYScan != nil {
		f, err := Scan(*r.MSYScan, in.History, l)
		f.Caption = strings.TrimSpace("With advice error and no trigger, so Fmsy and its range are not yet capped at Fp.05. " + f.Caption)
		add(f, err)
	}
	if r.TriggerScan != nil {
		f, err := Scan(*r.TriggerScan, in.History, l)
		f.Name, f.Title, f.Caption = "scan-with-trigger", f.Title+", under the advice rule", "Only the F at 5% risk, Fp.05, is taken from this run. "+f.Caption
		add(f, err)
	}
	add(PerRecruit(in.Schedule, []Mark{{"F0.1", r.F01.Value}, {"Fmax", r.Fmax.Value}}, l))
	if g, err := srr.Diagnose(in.Pairs, overlay.Curves[0].Curve, srr.DiagnoseOptions{}); err == nil {
		f, err := Residuals(in.Pairs, g, l)
		f.Title += " about the " + overlay.Curves[0].Model + " curve"
		add(f, err)
	}
	if failure != nil {
		return nil, failure
	}
	return figures, nil
}

// PageOptions are the settings of [WritePage].
type PageOptions struct {
	Labels Labels
	// Command, if given, is shown as the way to repeat the run.
	Command string
}

//go:embed page.html
var pageHTML string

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
	name := cmp.Or(o.Labels.Stock, r.Stock, "Stock")
	o.Labels.Stock = ""
	figures, err := AdviceFigures(r, o.Labels)
	if err != nil {
		return err
	}
	var shown []pageFigure
	for _, f := range figures {
		images, err := f.images()
		if err != nil {
			return err
		}
		shown = append(shown, pageFigure{strings.ToUpper(f.Title[:1]) + f.Title[1:], f.Caption, images})
	}
	settings, err := json.MarshalIndent(r.Settings, "", "  ")
	if err != nil {
		return err
	}
	page, err := template.New("page").Funcs(template.FuncMap{"isNumber": Cell.isNumber, "isNumeric": Table.isNumeric, "percent": func(x float64) int { return int(100*x + 0.5) }}).Parse(pageHTML)
	if err != nil {
		return err
	}
	var out bytes.Buffer
	if err := page.Execute(&out, struct {
		Name, Settings             string
		Result                     ices.Result
		Options                    PageOptions
		Points, Status, Candidates Table
		Figures                    []pageFigure
	}{plain(name), string(settings), r, o, PointsTable(r), StatusTable(r), CandidatesTable(r), shown}); err != nil {
		return err
	}
	_, err = out.WriteTo(w)
	return err
}

// images draws each panel on its own, so that they stack on a narrow screen.
func (f Figure) images() (images []pageImage, err error) {
	for _, p := range f.Panels {
		one := Figure{Name: f.Name, Panels: []Panel{p}, Columns: 1, PanelWidth: min(f.PanelWidth, 13*vg.Centimeter), PanelHeight: min(f.PanelHeight, 9*vg.Centimeter)}
		var svg bytes.Buffer
		if err := one.Write(&svg, SVG); err != nil {
			return nil, err
		}
		// The address holds nothing but our own base64.
		source := template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg.Bytes()))
		images = append(images, pageImage{source, p.Y.Label.Text + " against " + p.X.Label.Text})
	}
	return images, nil
}
