// Package stock holds an assessment as plain data, reads it from the files that
// assessors have, and converts it to the inputs of the other packages.
//
// [Open], [ReadFS] and [Read] recognise the format from the content: FLR long
// CSV, Lowestoft and SAM sets, Aberdeen files, ICES TAF folders, wide tables at
// age, yearly summary, stock-recruit, catch and index tables, and length
// frequencies. [WriteFLR] and [WriteTAF] send a stock back to R.
//
// [Stock.Pairs] gives lagged stock-recruit pairs, and [Stock.Schedule] and
// [Stock.Schedules] give vectors at age over chosen years.
package stock
