// Package ices runs ICES's procedures for reference points in one call each.
//
// [Derive] follows common ICES practice today, from an assessment to Blim, Bpa,
// Flim, Fpa, Fmsy with its range, and MSY Btrigger. It states each rule that it
// applies, and does not claim conformance with ICES's guidelines. [Precautionary]
// is the framework of 2002, in which Fpa and Bpa come from the errors of past
// assessments.
package ices
