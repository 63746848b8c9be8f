package main

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"mime/multipart"
	"net/http"
	"net/url"
	"slices"
	"strconv"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/stock/workbook"
)

// precision is the Monte Carlo error that the advice program works to.
const precision = 0.005

// readJob takes the file from a form's field "file", and the settings from its other fields
// or from the query.
func readJob(r *http.Request) (job, error) {
	settings, err := url.ParseQuery(r.URL.RawQuery)
	if err != nil {
		return job{}, err
	}
	form, err := r.MultipartReader()
	if err != nil {
		return job{}, fmt.Errorf("send the assessment as the field \"file\" of a form: %w", err)
	}
	var j job
	if err := j.readForm(form, settings); err != nil {
		return job{}, err
	}

	j.reading.Workbooks = workbook.Reader{}
	j.options.Data.Fill = true
	j.options.Seed = 1
	for _, name := range slices.Sorted(maps.Keys(settings)) {
		if len(settings[name]) > 1 {
			return job{}, fmt.Errorf("%s is given more than once", name)
		}
		if err := j.set(name, settings.Get(name)); err != nil {
			return job{}, fmt.Errorf("%s: %w", name, err)
		}
	}
	if j.options.Replicates == 0 {
		j.options.Precision = precision
	}
	return j, nil
}

// readForm keeps the file in memory, so that nothing of the upload reaches the disk.
func (j *job) readForm(form *multipart.Reader, settings url.Values) error {
	files := 0
	for {
		part, err := form.NextPart()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return err
		}
		content, err := io.ReadAll(part)
		if err != nil {
			return err
		}
		switch {
		case part.FormName() == "file":
			files++
			j.name = part.FileName()
			j.content = content
		case len(content) > 0: // a browser sends the fields that were left empty too
			settings.Add(part.FormName(), string(content))
		}
	}
	if files != 1 {
		return fmt.Errorf("the form must have one field \"file\", and has %d", files)
	}
	return nil
}

// set applies one setting. Each means what the flag of that name means to the advice program.
func (j *job) set(name, text string) (err error) {
	switch name {
	case "assessment":
		j.reading.Assessment = text
	case "fbar":
		j.reading.Fbar, err = fishref.ParseRange(text)
	case "years":
		j.options.Data.Years, err = fishref.ParseRange(text)
	case "type":
		var number int
		number, err = positive(strconv.Atoi(text))
		j.options.Type = ices.StockType(number)
	case "blim":
		j.options.Blim, err = positive(strconv.ParseFloat(text, 64))
	case "replicates":
		j.options.Replicates, err = positive(strconv.Atoi(text))
	case "seed":
		j.options.Seed, err = strconv.ParseUint(text, 10, 64)
	default:
		err = errors.New("there is no such setting; there are assessment, fbar, years, type, blim, replicates and seed")
	}
	return err
}

// positive refuses a zero, which the library would take as a request for the default.
func positive[T int | float64](x T, err error) (T, error) {
	if err == nil && x <= 0 {
		err = errors.New("it must be above zero")
	}
	return x, err
}
