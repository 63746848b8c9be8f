package cli

import (
	"bytes"
	"errors"
	"io"
	"os"

	"github.com/fishref/fishref/internal/files/textfile"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/workbook"
)

// A source is a path that can be read again and again, even if it is a pipe.
type source struct {
	path  string
	piped []byte
}

func newSource(path string) (source, error) {
	info, err := os.Stat(path)
	if err != nil {
		return source{}, err
	}
	if info.IsDir() || info.Mode().IsRegular() {
		return source{path: path}, nil
	}
	pipe, err := os.Open(path)
	if err != nil {
		return source{}, err
	}
	// One byte too many is enough for the reader to refuse it.
	content, err := io.ReadAll(io.LimitReader(pipe, textfile.MaxBytes+1))
	return source{path: path, piped: content}, errors.Join(err, pipe.Close())
}

func (s source) open(o stock.ReadOptions) (stock.Stock, error) {
	o.Workbooks = workbook.Reader{}
	if s.piped != nil {
		return stock.Read(bytes.NewReader(s.piped), s.path, o)
	}
	return stock.Open(s.path, o)
}

// pooled is [source.open], but gives the medians and draws of a file of iterations.
func (s source) pooled(o stock.ReadOptions) (stock.Stock, error) {
	entries, err := s.iterations(o)
	if err != nil {
		return stock.Stock{}, err
	}
	if len(entries) == 1 {
		return entries[0].Stock, entries[0].Err
	}
	return stock.PoolIterations(entries)
}

// readAll reads the first source, and adds the series, lengths and surveys of the rest.
func readAll(sources []source, o stock.ReadOptions) (stock.Stock, error) {
	if len(sources) == 1 {
		return sources[0].open(o)
	}
	named, err := locateColumns(sources, o)
	if err != nil {
		return stock.Stock{}, err
	}
	var files []file
	for i, from := range sources {
		o.Columns = named[i]
		s, err := from.open(o)
		if err != nil {
			return stock.Stock{}, err
		}
		files = append(files, file{Stock: s, path: from.path, named: named[i]})
		// The other options are about tables at age, which only the first path gives.
		o = stock.ReadOptions{Assessment: o.Assessment, Sheet: o.Sheet, Decimal: o.Decimal, LastYear: o.LastYear}
	}
	return join(files)
}

// locateColumns returns, for each source, those of the named columns that it has.
func locateColumns(sources []source, o stock.ReadOptions) ([]stock.ColumnNames, error) {
	named := make([]stock.ColumnNames, len(sources))
	for _, r := range roles {
		header := *r.header(&o.Columns)
		if header == "" {
			continue
		}
		var failures []error
		for i, from := range sources {
			trial := stock.ReadOptions{Columns: named[i], Assessment: o.Assessment, Sheet: o.Sheet, Decimal: o.Decimal}
			*r.header(&trial.Columns) = header
			if _, err := from.open(trial); err != nil {
				failures = append(failures, err)
				continue
			}
			named[i] = trial.Columns
		}
		if len(failures) == len(sources) {
			return nil, errors.Join(failures...)
		}
	}
	return named, nil
}
