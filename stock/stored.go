package stock

import (
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/files/jsonfile"
	"github.com/fishref/fishref/internal/files/textfile"
)

// decodeStored reads the JSON of a Stock, which only this package knows the keys of.
func decodeStored(f textfile.File) (assessed.Stock, error) {
	decoded, err := jsonfile.Decode[Stock](f, "a stock")
	if err != nil {
		return assessed.Stock{}, err
	}
	s := decoded.assessed()
	if err := s.ValidateStored(); err != nil {
		return assessed.Stock{}, check.In(f.Name, err)
	}
	// The library always writes this key, but another program may not.
	if !s.LeadingTable().IsZero() && !strings.Contains(f.Text, `"plus_group"`) {
		s.PlusGroup = true
		s.Note(fishref.NoteAssumed, "the last age, %d, is taken as a plus group", s.Ages().Last)
	}
	return s, nil
}
