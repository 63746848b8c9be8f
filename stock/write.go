package stock

import (
	"io"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/files/export"
)

// WriteFLR writes the tables at age and the yearly series in FLR's long format.
// [Stock.LeftOut] says what it has no place for, such as the Fbar ages and surveys.
func WriteFLR(w io.Writer, s Stock) error { return export.FLR(w, s.assessed()) }

// WriteTAF writes a stock as an ICES TAF folder: inputs and surveys in data/,
// and N, F and the summary in output/. Headers carry the plus group and the
// Fbar ages; [Stock.LeftOut] says what has no place. It writes all the files or
// none, and fails rather than replace one.
func WriteTAF(dir string, s Stock) error { return export.TAF(dir, s.assessed()) }

// LeftOut says what [WriteFLR] or [WriteTAF] has no place for in a stock, as the
// format is FormatFLR or FormatTAF. JSON keeps all of it.
func (s Stock) LeftOut(f Format) (fishref.Notes, error) {
	switch f {
	case FormatFLR:
		return export.LeftOutOfFLR(s.assessed())
	case FormatTAF:
		return export.LeftOutOfTAF(s.assessed())
	default:
		return nil, check.Invalid("the format is %q; only %q and %q are written", f, FormatFLR, FormatTAF)
	}
}
