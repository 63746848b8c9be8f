package set

import (
	"cmp"
	"path"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/formats/aberdeen"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/textfile"
)

// aberdeen reads a .sen or a .sum, and its partner if that lies beside it.
func (r *Reader) aberdeen(f textfile.File, want found.Request) (found.Content, error) {
	c := found.Content{Format: found.Aberdeen}
	files, err := r.aberdeenPair(&c, f)
	if err != nil {
		return found.Content{}, err
	}

	// The summary comes first, as a .sen with no header is of its last year.
	lastYear := 0
	if sum, ok := files[aberdeenSum]; ok {
		summary, err := aberdeen.ReadSum(sum, want)
		if err != nil {
			return found.Content{}, err
		}
		if err := c.Merge(summary); err != nil {
			return found.Content{}, err
		}
		for _, column := range summary.Columns {
			lastYear = max(lastYear, column.Series.Span().Last)
		}
	}
	if sen, ok := files[aberdeenSen]; ok {
		vectors, err := aberdeen.ReadSen(sen, lastYear)
		if err != nil {
			return found.Content{}, err
		}
		if err := c.Merge(vectors); err != nil {
			return found.Content{}, err
		}
		c.Name = cmp.Or(vectors.Name, c.Name)
	}
	return c, nil
}

// aberdeenPair returns a file and its partner by kind, and notes a partner that is absent.
func (r *Reader) aberdeenPair(c *found.Content, f textfile.File) (map[kind]textfile.File, error) {
	own := formatOf(f).kind
	files := map[kind]textfile.File{own: f}
	partner := aberdeenSum
	extension := ".sum"
	if own == aberdeenSum {
		partner = aberdeenSen
		extension = ".sen"
	}

	name, exists := r.find(names.Stem(f.Name) + extension)
	if !exists || name == path.Base(f.Name) {
		c.Note(fishref.NoteLeftOut, "there is no %s file beside %s", extension, path.Base(f.Name))
		return files, nil
	}
	other, err := r.take(name)
	if err != nil {
		return nil, err
	}
	if formatOf(other).kind != partner {
		return nil, other.Errorf(0, 0, "this is not an Aberdeen %s file, or it is cut short", extension)
	}
	files[partner] = other
	return files, nil
}
