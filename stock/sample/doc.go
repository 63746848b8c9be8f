// Package sample embeds small published data sets, for examples and tests. Each
// function returns a fresh copy, and its comment credits the source.
package sample
