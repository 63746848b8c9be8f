// Package stock holds an assessment as plain data, reads it from the files that
// assessors have, and converts it to the inputs of the other packages.
//
// # Reading and writing
//
// [Open], [ReadFS] and [Read] recognise the format from the content. They read what
// FLR, SAM, WHAM, Stock Synthesis, ASAP, BAM and frasyr save, with no need of R; SAG's
// files; workbooks; and a Stock's own JSON. As text they read FLR long CSV, Lowestoft
// and SAM sets, Aberdeen files, ICES TAF folders, tables at age and by year, and length
// frequencies. [ReadOptions] supply what a file lacks.
//
//   - For a file of several assessments: [List], [OpenAll], [ReadAll] and [ReadAllFS].
//   - For the iterations of one: [OpenIterations] and [ReadIterations]. [PoolIterations] makes
//     one stock of them.
//   - To send a stock back to R: [WriteFLR] and [WriteTAF].
//
// # Making and changing a stock
//
//   - A [Stock] is a struct of tables, from [NewTable], [TableFromRows], [TableFromAges] or
//     [TableFromMatrix].
//   - [Stock.Until] drops later years, and [Stock.WithPlusGroup] joins older ages.
//
// # Converting it
//
//   - To yearly series: [Stock.History] and [Stock.Column].
//   - To stock-recruit pairs: [Stock.Pairs] and [RecruitsAtAge]. [CurveOf] gives the
//     assessment's own curve.
//   - To vectors at age: [Stock.Schedule] for their mean, [Stock.Schedules] and [Stock.Yearly]
//     for each year's, and [Stock.Fishery] for each sex and fleet.
//   - To the start of a forecast: [Stock.Survivors] and [Stock.DrawnSurvivors].
package stock
