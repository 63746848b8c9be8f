package cli

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/stock"
)

// Reading is [stock.ReadOptions] as a file of settings holds them.
type Reading struct {
	Fbar            fishref.Range  `json:"fbar,omitzero"`
	RecruitAge      *int           `json:"recruit_age,omitempty"`
	Paired          bool           `json:"paired,omitempty"`
	FBeforeSpawning fishref.Value  `json:"f_before_spawning,omitzero"`
	MBeforeSpawning fishref.Value  `json:"m_before_spawning,omitzero"`
	M               fishref.Value  `json:"m,omitzero"`
	WeightScale     float64        `json:"weight_scale,omitempty"`
	PlusAge         int            `json:"plus_age,omitempty"`
	NoPlusGroup     bool           `json:"no_plus_group,omitempty"`
	LastYear        int            `json:"last_year,omitempty"`
	Iteration       int            `json:"iteration,omitempty"`
	Assessment      string         `json:"assessment,omitempty"`
	Sheet           string         `json:"sheet,omitempty"`
	Quantity        stock.Quantity `json:"quantity,omitempty"`
	Files           []namedFile    `json:"files,omitempty"`
	Columns         columnNames    `json:"columns,omitzero"`
	Decimal         string         `json:"decimal,omitempty"`
}

type namedFile struct {
	Quantity stock.Quantity `json:"quantity"`
	Name     string         `json:"name"`
}

type columnNames struct {
	Year     string `json:"year,omitempty"`
	Recruits string `json:"recruits,omitempty"`
	SSB      string `json:"ssb,omitempty"`
	Biomass  string `json:"biomass,omitempty"`
	Fbar     string `json:"fbar,omitempty"`
	Catch    string `json:"catch,omitempty"`
	Landings string `json:"landings,omitempty"`
	Discards string `json:"discards,omitempty"`
	Bycatch  string `json:"bycatch,omitempty"`
	Index    string `json:"index,omitempty"`
}

// ReadingOf returns the options as they are stored.
func ReadingOf(o stock.ReadOptions) Reading {
	r := Reading{
		Fbar:            o.Fbar,
		RecruitAge:      o.RecruitAge,
		Paired:          o.Paired,
		FBeforeSpawning: o.FBeforeSpawning,
		MBeforeSpawning: o.MBeforeSpawning,
		M:               o.M,
		WeightScale:     o.WeightScale,
		PlusAge:         o.PlusAge,
		NoPlusGroup:     o.NoPlusGroup,
		LastYear:        o.LastYear,
		Iteration:       o.Iteration,
		Assessment:      o.Assessment,
		Sheet:           o.Sheet,
		Quantity:        o.Quantity,
		Columns:         columnNames(o.Columns),
		Decimal:         o.Decimal,
	}
	for _, f := range o.Files {
		r.Files = append(r.Files, namedFile(f))
	}
	return r
}

// Restore puts the stored options in place.
func (r Reading) Restore(o *stock.ReadOptions) {
	o.Fbar = r.Fbar
	o.RecruitAge = r.RecruitAge
	o.Paired = r.Paired
	o.FBeforeSpawning = r.FBeforeSpawning
	o.MBeforeSpawning = r.MBeforeSpawning
	o.M = r.M
	o.WeightScale = r.WeightScale
	o.PlusAge = r.PlusAge
	o.NoPlusGroup = r.NoPlusGroup
	o.LastYear = r.LastYear
	o.Iteration = r.Iteration
	o.Assessment = r.Assessment
	o.Sheet = r.Sheet
	o.Quantity = r.Quantity
	o.Columns = stock.ColumnNames(r.Columns)
	o.Decimal = r.Decimal
	o.Files = nil
	for _, f := range r.Files {
		o.Files = append(o.Files, stock.NamedFile(f))
	}
}

// RepeatFlags sets the flags that were given once more, so that they come before stored
// settings. A list that a flag adds to is emptied first.
func (a *App) RepeatFlags() error {
	if a.Given("leave-out") {
		a.Data.Pairs.LeaveOut = nil
	}
	if a.Given("files") {
		a.Reading.Files = nil
	}
	for _, g := range a.given {
		if err := a.Set(g.name, g.text); err != nil {
			return err
		}
	}
	return nil
}

// DecodeStrictly decodes one JSON object. A key that is unknown or repeated is an error.
func DecodeStrictly[T any](text string, target *T) error {
	if !strings.HasPrefix(strings.TrimSpace(text), "{") {
		return errors.New("this is not a JSON object")
	}
	d := json.NewDecoder(strings.NewReader(text))
	d.DisallowUnknownFields()
	err := d.Decode(target)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("line %d: %w", 1+strings.Count(text[:syntax.Offset], "\n"), err)
	}
	if err != nil {
		return errors.New(strings.NewReplacer("json: ", "", "unknown field", "unknown key").Replace(err.Error()))
	}
	if _, err := d.Token(); !errors.Is(err, io.EOF) {
		return errors.New("there is more after the JSON object")
	}
	return refuseRepeatedKeys(json.NewDecoder(strings.NewReader(text)))
}

// refuseRepeatedKeys walks one value. Of a repeated key, the decoder would keep the last.
func refuseRepeatedKeys(d *json.Decoder) error {
	opening, err := d.Token()
	if _, isNested := opening.(json.Delim); err != nil || !isNested {
		return err
	}
	var keys []string
	for d.More() {
		if opening == json.Delim('{') {
			token, err := d.Token()
			if err != nil {
				return err
			}
			key := strings.ToLower(fmt.Sprint(token))
			if slices.Contains(keys, key) {
				return fmt.Errorf("the key %q is given twice", key)
			}
			keys = append(keys, key)
		}
		if err := refuseRepeatedKeys(d); err != nil {
			return err
		}
	}
	_, err = d.Token()
	return err
}
