package production

import (
	"io"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/files/textfile"
)

// ASPIC is the content of an ASPIC input file, ready for [Fit].
type ASPIC struct {
	Title   string        `json:"title"`
	Data    Data          `json:"data"`
	Options Options       `json:"options"`
	Notes   fishref.Notes `json:"notes"`
}

// ReadASPIC reads an input file of ASPIC version 5, for the logistic model
// conditioned on yield. The name appears in messages. Fixed parameters and bounds
// carry over, but starting values do not: [Fit] finds the global optimum, which
// need not be the one at which ASPIC stopped.
func ReadASPIC(in io.Reader, name string) (ASPIC, error) {
	file, err := textfile.Read(in, name)
	if err != nil {
		return ASPIC{}, err
	}
	file.Decimal = "."
	r := &aspicReader{file: file, lines: file.Lines(-1)}

	header, err := r.header()
	if err != nil {
		return ASPIC{}, err
	}
	a := ASPIC{Title: header.title, Options: header.options()}
	for _, weight := range header.weights {
		if err := r.addSeries(&a, header.years, weight); err != nil {
			return ASPIC{}, err
		}
	}

	a.Notes = a.Notes.With(fishref.NoteLeftOut,
		"the file's starting values, tolerances and highest F steer ASPIC's own search, and are not used")
	if len(r.lines) > 0 {
		a.Notes = a.Notes.With(fishref.NoteLeftOut,
			"%s goes on at line %d, past the %d series of %d years that it declares; the rest was not read",
			name, r.lines[0].Number, len(header.weights), header.years)
	}
	if header.asksForMore() {
		a.Notes = a.Notes.With(fishref.NoteLeftOut,
			"the file asks for reweighting, a penalty on B1 > K or a fixed catchability, none of which is applied")
	}
	return a, nil
}
