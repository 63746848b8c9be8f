package stock_test

// synthesisExcuses are many, as a report prints most things more than once.
var synthesisExcuses = []excuse{
	{place: `^Forecast.*line 4,`, reason: "these repeat the report's curve, and only show that it is of the same run"},
	{place: `line (1[5-7]|20|51|95), column 1$`, reason: "these count rows, or are part of a label"},
	{place: `line 15, column 2`, reason: "R0 comes from the derived quantities"},
	{place: `line (23|3[6-9]|4[0-4]), column 2`, reason: "the sd of a reference point is not kept"},
	{place: `line (26|29|32|35), column 2`, reason: "the sd of F/Fmsy is not that of F"},
	{place: `line 5[2-5], column (7|1[0-2])`, reason: "the tables are held to these totals only beyond rounding"},
	{place: `line 56,`, note: "the forecast after 2004"},
	{place: `line 6[0246], column 4`, reason: "fish of age 0 come of this spawning"},
	{place: `line (6[89]|7[0-3]), column 2`, reason: "these curves serve for all years"},
	{place: `line (7[7-9]|8[0-4]), column [2-5]$`, reason: "a morph's first row says what it is"},
	{place: `line (78|8[024]), column (9|1.)`, reason: "mid-year numbers change M only beyond rounding"},
	{place: `line 10[3-7],`, reason: "the last year's biology only tells a biomass from eggs"},
}
