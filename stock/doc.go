// Package stock holds an assessment as plain data, reads it from the files that
// assessors have, and converts it to the inputs of the other packages.
//
// [Open], [ReadFS] and [Read] recognise the format from the content. They read what
// FLR, SAM, WHAM, Stock Synthesis, ASAP, BAM and frasyr save, with no need of R; SAG's
// files; workbooks; and a Stock's own JSON. As text they read FLR long CSV, Lowestoft
// and SAM sets, Aberdeen files, ICES TAF folders, tables at age and by year, and length
// frequencies. Where a file holds several assessments, [List] names them and [OpenAll]
// reads them all. [WriteFLR] and [WriteTAF] send a stock back to R.
//
// [Stock.Pairs] gives lagged stock-recruit pairs, and [Stock.Schedule] and
// [Stock.Schedules] give vectors at age over chosen years.
package stock
