package main

import (
	"bytes"
	"context"
	"encoding/json"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/stock"
)

// A job is an uploaded file, and what to do with it.
type job struct {
	name    string
	content []byte
	reading stock.ReadOptions
	options ices.Options
}

// An answer writes what the client asked for.
type answer struct {
	contentType string
	write       func(*bytes.Buffer, ices.Result) error
}

// run is all that embedding takes: read, derive, write.
func (j job) run(ctx context.Context, a answer) ([]byte, error) {
	assessment, err := stock.Read(bytes.NewReader(j.content), j.name, j.reading)
	if err != nil {
		return nil, err
	}
	result, err := ices.Derive(ctx, assessment, j.options)
	if err != nil {
		return nil, err
	}
	var body bytes.Buffer
	if err := a.write(&body, result); err != nil {
		return nil, err
	}
	return body.Bytes(), nil
}

func writePoints(body *bytes.Buffer, r ices.Result) error {
	return json.NewEncoder(body).Encode(struct {
		Stock    string        `json:"stock"`
		Points   ices.Points   `json:"points"`
		Status   *ices.Status  `json:"status"`
		Settings ices.Options  `json:"settings"`
		Notes    fishref.Notes `json:"notes"`
	}{Stock: r.Stock, Points: r.Points, Status: r.Status, Settings: r.Settings, Notes: r.Notes})
}

func writeReport(body *bytes.Buffer, r ices.Result) error {
	return report.WritePage(body, r, report.PageOptions{})
}
