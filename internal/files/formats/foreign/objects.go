package foreign

import (
	"slices"

	"github.com/fishref/fishref/internal/files/robject"
)

// Object says what an R object is and what to open instead, if it is one that assessors have
// and that is not read. Otherwise it returns "".
func Object(o *robject.Object) string {
	has := func(o *robject.Object, names ...string) bool {
		return !slices.ContainsFunc(names, func(name string) bool { return o.Get(name) == nil })
	}
	switch {
	case o.Get("info", "program").Text() == "ASPIC":
		return "ASPIC's results; read its input file with production.ReadASPIC"
	case has(o, "genparms", "catchnumbers", "stocknumbers"):
		return "the results of NOAA's VPA/ADAPT; save its tables at age as CSV"
	case has(o, "fleetTypes", "logobs", "aux"):
		return "SAM's input data, which hold no estimates; open the fit"
	case has(o, "data", "par", "map") && has(o.Get("data"), "n_ages", "agg_catch"):
		return "WHAM's input, which holds no estimates; open the fit"
	}
	return ""
}
