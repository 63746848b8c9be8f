package cli

import (
	"fmt"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/stock"
)

// readingFlags adds the flags that say how data are read and which are used.
func (a *App) readingFlags() {
	r := &a.Reading
	d := &a.Data
	a.dataRange(&r.Fbar, "fbar", "the `ages` over which F is averaged, as in 3-6")
	a.dataRange(&d.Years, "years", "the `years` of biology and selectivity (default: the five before the last)")
	a.dataRange(&d.SelectivityYears, "selectivity-years", "the `years` of selectivity, if they differ")
	a.dataRange(&d.Pairs.Years, "pair-years", "the spawning `years` to fit (default: all)")

	a.dataValue(&r.FBeforeSpawning, "f-before-spawning", "the `fraction` of F before spawning")
	a.dataValue(&r.MBeforeSpawning, "m-before-spawning", "the `fraction` of M before spawning")
	a.dataValue(&r.M, "m", "natural `mortality` at all ages")

	a.dataInt(&d.Pairs.ExtraLag, "extra-lag",
		"years between spawning and the recruitment age; 1 for autumn-spawning herring")
	a.dataInt(&r.PlusAge, "plus-age", "collapse older ages into a plus group at this age")
	a.dataInt(&r.LastYear, "last-year", "drop all later years")
	a.dataInt(&r.Iteration, "iteration", "the iteration of an FLR file or an FLStock, from 1")
	a.TakeZero("extra-lag")

	d.Fill = true
	a.dataBool(&d.Fill, "fill", "fill gaps in the weights from other years, with a note; if false they are errors")
	a.dataBool(&r.Paired, "paired", "each recruitment already stands beside its parent SSB")
	a.dataBool(&r.NoPlusGroup, "no-plus-group", "the last age is a true age")

	a.dataText((*string)(&d.Yield), "yield", "what counts as yield: landings (default) or catch")
	a.dataText(&r.Assessment, "assessment",
		"the `name` of one, where a file or a folder has several; the inspect program lists them")
	a.dataText(&r.Sheet, "sheet", "the `name` of the sheet, in a workbook that has several")
	a.dataText(&r.Decimal, "decimal", `the decimal mark, "." or ",", where a file could be read either way`)
	a.dataText((*string)(&r.Quantity), "quantity", "what a file or a sheet with one table holds, as an FLR `slot`")
	for _, role := range roles {
		a.dataText(role.header(&r.Columns), role.name+"-column", "the `header` of the "+role.name+" column")
	}

	a.PointerVar(&r.RecruitAge, "recruit-age", "the `age` of the recruits")
	watch(a, "recruit-age", &r.RecruitAge)
	a.Float64Var(&r.WeightScale, "weight-scale", 0, "multiply the weights at age, as by 0.001 for grams")
	watch(a, "weight-scale", &r.WeightScale)
	a.YearsVar(&d.Pairs.LeaveOut, "leave-out", "spawning `years` to leave out of the fit, as in 1987,2010-2012")
	watch(a, "leave-out", &d.Pairs.LeaveOut)
	a.Func("files", "files of the set by FLR slot, as in `harvest=F.txt,stock.n=N.txt`", a.addFiles)
	watch(a, "files", &r.Files)
}

func (a *App) dataRange(target *fishref.Range, name, usage string) {
	a.RangeVar(target, name, usage)
	watch(a, name, target)
}

func (a *App) dataValue(target *fishref.Value, name, usage string) {
	a.ValueVar(target, name, usage)
	watch(a, name, target)
}

func (a *App) dataInt(target *int, name, usage string) {
	a.IntVar(target, name, 0, usage)
	watch(a, name, target)
}

func (a *App) dataBool(target *bool, name, usage string) {
	a.BoolVar(target, name, *target, usage)
	watch(a, name, target)
}

func (a *App) dataText(target *string, name, usage string) {
	a.StringVar(target, name, "", usage)
	a.TakeZero(name)
	watch(a, name, target)
}

func (a *App) addFiles(text string) error {
	for part := range strings.SplitSeq(text, ",") {
		slot, name, ok := strings.Cut(part, "=")
		if !ok {
			return fmt.Errorf("%q is not slot=file", part)
		}
		a.Reading.Files = append(a.Reading.Files, stock.NamedFile{Quantity: stock.Quantity(slot), Name: name})
	}
	return nil
}
