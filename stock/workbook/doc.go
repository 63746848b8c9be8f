// Package workbook lets stock.Open, stock.ReadFS and stock.Read take Excel's .xlsx
// files:
//
//	s, err := stock.Open("cod.xlsx", stock.ReadOptions{Workbooks: workbook.Reader{}, Sheet: "summary"})
//
// It is the only importer of excelize, so a program that does not import it does not
// link that.
package workbook
