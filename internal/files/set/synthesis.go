package set

import (
	"path"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/files/formats/synthesis"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/textfile"
)

// synthesis reads a Stock Synthesis report, and its forecast report if that lies beside it.
func (r *Reader) synthesis(f textfile.File, want found.Request) (found.Content, error) {
	forecast, forecastErr := r.forecastReport(r.folderOf(f))
	c, err := synthesis.Read(f, forecast, want)
	if err != nil {
		return found.Content{}, err
	}
	if forecastErr != nil {
		c.Note(fishref.NoteLeftOut, "%s is not used: %v", synthesis.ForecastReport, forecastErr)
	}
	return c, nil
}

// forecastReport returns the zero File if there is none.
func (r *Reader) forecastReport(dir string) (textfile.File, error) {
	for _, extension := range []string{"", ".gz", ".xz", ".bz2"} {
		if name, ok := r.find(path.Join(dir, synthesis.ForecastReport+extension)); ok && path.Dir(name) == dir {
			return r.take(name)
		}
	}
	return textfile.File{}, nil
}
