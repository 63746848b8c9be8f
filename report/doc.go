// Package report draws figures and writes tables and an HTML page from the
// results of the other packages. It is the only one that imports gonum/plot.
//
// Each figure function returns a [Figure], whose panels are ordinary plots that
// can be restyled before it is saved as SVG, PNG or PDF. Colours are those of
// Okabe and Ito, and lines differ in dash too. A reference point that is
// undefined is explained in the caption and not drawn.
//
// [WritePage] writes the page for an assessed stock, and [WriteDataLimitedPage] that
// for one without an assessment.
//
// Names are always treated as plain text. Files appear whole or not at all, and
// never replace one that exists.
package report
