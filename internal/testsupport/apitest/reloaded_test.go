package apitest

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock/sample"
)

// TestStoredResultsDrawTheSame gives each figure and table its arguments after a trip through JSON.
func TestStoredResultsDrawTheSame(t *testing.T) {
	t.Parallel()
	for _, c := range allCalls(t, fixtures(t)) {
		if !strings.HasPrefix(c.name, "report.") || strings.Count(c.name, ".") > 1 {
			continue
		}
		t.Run(c.name, func(t *testing.T) {
			reloaded := make([]reflect.Value, len(c.args))
			for i, arg := range c.args {
				reloaded[i] = reload(t, arg)
			}
			before := drawn(t, c.invoke(c.args))
			after := drawn(t, c.invoke(reloaded))
			saysWhatItLacks := strings.Contains(after, "stored")
			require.True(t, before == after || saysWhatItLacks, "the stored result is drawn differently, unsaid")
		})
	}
}

// reload stores a struct or a slice, and reads it again. Other arguments are left alone.
func reload(t *testing.T, arg reflect.Value) reflect.Value {
	t.Helper()
	if arg.Kind() != reflect.Struct && arg.Kind() != reflect.Slice {
		return arg
	}
	stored, err := json.Marshal(arg.Interface())
	require.NoError(t, err)
	again := reflect.New(arg.Type())
	require.NoError(t, json.Unmarshal(stored, again.Interface()))
	return again.Elem()
}

// drawn returns what a reader sees of a call's results.
func drawn(t *testing.T, results []reflect.Value) string {
	t.Helper()
	var out bytes.Buffer
	for _, result := range results {
		switch x := result.Interface().(type) {
		case report.Figure:
			if x.Panels != nil {
				require.NoError(t, x.Write(&out, report.SVG))
			}
			out.WriteString(x.Caption)
		case []report.Figure:
			for _, figure := range x {
				out.WriteString(drawn(t, []reflect.Value{reflect.ValueOf(figure)}))
			}
		case report.Table:
			fmt.Fprint(&out, x.Write(&out, report.Text))
		case []report.Table:
			for _, table := range x {
				out.WriteString(drawn(t, []reflect.Value{reflect.ValueOf(table)}))
			}
		default:
			fmt.Fprint(&out, x)
		}
	}
	return out.String()
}

func pageOf(t *testing.T, r ices.Result) string {
	t.Helper()
	var page strings.Builder
	require.NoError(t, report.WritePage(&page, r, report.PageOptions{}))
	return page.String()
}

func TestAStoredResultKeepsItsReasons(t *testing.T) {
	// No F keeps the stock above so high a Blim, so several points are undefined.
	const unreachable = 1e5
	o := ices.Options{Seed: 1, Replicates: 100, Blim: unreachable}
	r, err := ices.Derive(t.Context(), sample.Cod(), o)
	require.NoError(t, err)
	require.False(t, r.Fp05.Value.IsDefined())

	stored := viaJSON(t, r)
	require.Equal(t, r.Points, stored.Points)
	require.Equal(t, r.Inputs.Model.Recruitment, stored.Inputs.Model.Recruitment)
	require.Equal(t, r.MSYScan.F05, stored.MSYScan.Point(risk.PointF05))
	require.True(t, pageOf(t, r) == pageOf(t, stored), "the report has changed")
}

// ownCurve has the JSON keys of Ricker's, and another shape.
type ownCurve struct{ srr.Ricker }

func (c ownCurve) Recruitment(ssb float64) float64 { return c.Ricker.Recruitment(ssb) / 2 }

func TestAStoredResultOpensWithoutAnOwnCurve(t *testing.T) {
	r, err := ices.Derive(t.Context(), sample.Cod(), ices.Options{Seed: 1, Replicates: 100})
	require.NoError(t, err)
	r.Inputs.Model.Recruitment[7].Curve = ownCurve{}

	stored := viaJSON(t, r)
	require.Equal(t, r.Points, stored.Points)
	require.Empty(t, stored.Inputs.Model.Recruitment)
	require.Contains(t, pageOf(t, stored), "stored without its draws")
}

func TestAnOwnCurveIsNotReadAsTheLibrarys(t *testing.T) {
	own := ownCurve{Ricker: srr.Ricker{A: 4, B: 0.003}}
	cases := map[string]any{
		"an ensemble":  &srr.Ensemble{Draws: []srr.Draw{{Model: "ricker", Curve: own}}},
		"a model":      &risk.Model{Recruitment: []srr.Draw{{Curve: &own}}},
		"an estimate":  &hcr.Estimate{Recruitment: own},
		"within a cap": &srr.Draw{Curve: srr.Capped{Curve: own, MaxRecruits: 9}},
	}
	for name, value := range cases {
		t.Run(name, func(t *testing.T) {
			stored, err := json.Marshal(value)
			require.NoError(t, err)
			err = json.Unmarshal(stored, value)
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, "apitest.ownCurve, which is not one of the library's")
		})
	}
}

func ofFormat1[T any](t *testing.T, name string) (read T) {
	t.Helper()
	stored, err := os.ReadFile(root + "/testdata/format-1/" + name + ".json")
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(stored, &read))
	return read
}

func TestResultsOfFormat1(t *testing.T) {
	t.Run("a model with every curve", func(t *testing.T) {
		m := ofFormat1[risk.Model](t, "model")
		var types []string
		for _, d := range m.Recruitment {
			types = append(types, fmt.Sprintf("%T %T", d.Curve, d.Errors))
		}
		require.Equal(t, []string{
			"srr.Constant srr.TruncatedNormal", "srr.Ricker srr.Resampled", "srr.BevertonHolt srr.Spasmodic",
			"srr.HockeyStick <nil>", "srr.SmoothHockeyStick <nil>", "srr.Shepherd <nil>",
			"srr.NSR <nil>", "srr.Tabulated <nil>", "srr.Capped <nil>",
		}, types)
		inner := srr.Shepherd{Slope: 4, Threshold: 150, Gamma: 0.5}
		require.Equal(t, srr.Capped{Curve: inner, MaxRecruits: 700}, m.Recruitment[8].Curve)
		require.Equal(t, m, viaJSON(t, m))
	})
	t.Run("an ensemble", func(t *testing.T) {
		e := ofFormat1[srr.Ensemble](t, "ensemble")
		require.Len(t, e.Draws, 12)
		require.Equal(t, e, viaJSON(t, e))
	})
	t.Run("an estimate", func(t *testing.T) {
		e := ofFormat1[hcr.Estimate](t, "estimate")
		require.Equal(t, srr.Ricker{A: 4, B: 0.003}, e.Recruitment)
		require.Equal(t, 1, e.ExtraLag)
		require.Equal(t, e, viaJSON(t, e))
	})
	t.Run("a table of points", func(t *testing.T) {
		r := ofFormat1[ices.Result](t, "derive-result")
		require.InDelta(t, 174.431, r.Blim.Value.Or(0), 0.001)
		require.Contains(t, pageOf(t, r), "stored without its draws")
	})
}

type wrappedRicker struct{ srr.RickerModel }

func TestAStoredResultIsDrawnWithoutAnOwnModel(t *testing.T) {
	o := ices.Options{Models: []srr.Model{wrappedRicker{}}, Seed: 1, Replicates: 20}
	r, err := ices.Derive(t.Context(), sample.Cod(), o)
	require.NoError(t, err)
	require.Contains(t, pageOf(t, viaJSON(t, r)), "a model was not stored")
}
