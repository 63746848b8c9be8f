package mixed

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/files/sheet"
	"github.com/fishref/fishref/internal/files/textfile"
)

// A member is one key of a JSON object. A list of them keeps the order, and any repeats.
type member struct {
	key   string
	value json.RawMessage
}

// membersOf returns the members of some valid JSON, or none if it is not an object.
func membersOf(value json.RawMessage) (members []member) {
	in := json.NewDecoder(strings.NewReader(string(value)))
	if opening, _ := in.Token(); opening != json.Delim('{') {
		return nil
	}
	for in.More() {
		token, _ := in.Token()
		key, _ := token.(string)
		m := member{key: key}
		if in.Decode(&m.value) != nil {
			return nil
		}
		members = append(members, m)
	}
	return members
}

// itemsOf returns the items of some valid JSON, or none if it is not a list.
func itemsOf(value json.RawMessage) (items []json.RawMessage) {
	if json.Unmarshal(value, &items) != nil {
		return nil
	}
	return items
}

// cellOf returns a value as a table would hold it.
func cellOf(value json.RawMessage) string {
	var text string
	if json.Unmarshal(value, &text) == nil { // null too, as an empty cell
		return strings.TrimSpace(text)
	}
	return string(value)
}

// addJSON adds the tables of a JSON file. Its keys may hold a list of rows, the targets by
// stock, or one stock's vectors by age. The whole file may also be one list of rows.
func (s *source) addJSON(file textfile.File) error {
	var whole json.RawMessage
	err := json.Unmarshal([]byte(file.Text), &whole)
	if damage := new(json.SyntaxError); errors.As(err, &damage) {
		line := strings.Count(file.Text[:damage.Offset], "\n") + 1
		return file.Errorf(line, 0, "the JSON is damaged: %v", err)
	}
	members := membersOf(whole)
	if members == nil {
		members = []member{{key: "the list", value: whole}}
	}

	var unread []string
	for _, m := range members {
		before := len(s.tables)
		inner := membersOf(m.value)
		switch {
		case targetColumn.isHeaded(m.key) && inner != nil:
			s.addTargets(file, m.key, inner)
		case slices.ContainsFunc(inner, func(m member) bool { return ageColumn.isHeaded(m.key) }):
			err = s.addPopulation(file, m.key, inner)
		default:
			err = s.addList(file, m)
		}
		if err != nil {
			return err
		}
		if len(s.tables) == before {
			unread = append(unread, m.key)
		}
	}
	s.noteUnreadKeys(unread)
	return nil
}

func (s *source) noteUnreadKeys(keys []string) {
	if len(keys) > 0 {
		s.notes = s.notes.With(fishref.NoteLeftOut, "these keys of %s were not read: %s", s.name(), format.List(keys))
	}
}

// addRows adds a table that was made from a key's value, if its headers are those of any layout.
func (s *source) addRows(file textfile.File, key string, headers []string, rows [][]string) {
	l := layoutOf(headers)
	if l == nil {
		return
	}
	file.Decimal = "."
	file.Place = func(line, _ int) string {
		if line == 0 {
			return fmt.Sprintf("%s, %s", file.Name, key)
		}
		return fmt.Sprintf("%s, %s, item %d", file.Name, key, line)
	}
	made := sheet.Sheet{Numbers: textfile.Numbers{File: file}, Header: textfile.Row{Cells: headers}}
	for i, cells := range rows {
		padded := append(cells, make([]string, len(headers)-len(cells))...)
		made.Rows = append(made.Rows, textfile.Row{Line: i + 1, Cells: padded})
	}
	s.tables = append(s.tables, &table{Sheet: made, layout: l})
}

// addList takes a list of objects as the rows of a table.
func (s *source) addList(file textfile.File, list member) error {
	const mostKeys = 200 // far more than any table has
	var headers []string
	var rows [][]string
	for i, item := range itemsOf(list.value) {
		row := make([]string, len(headers))
		seen := nameSet{}
		for _, m := range membersOf(item) {
			if seen[m.key] {
				return file.Errorf(0, 0, "item %d of %s has the key %q twice", i+1, list.key, m.key)
			}
			seen[m.key] = true
			if !slices.Contains(headers, m.key) {
				headers = append(headers, m.key)
				row = append(row, "")
			}
			if len(headers) > mostKeys {
				return nil
			}
			row[slices.Index(headers, m.key)] = cellOf(m.value)
		}
		rows = append(rows, row)
	}
	s.addRows(file, list.key, headers, rows)
	return nil
}

func (s *source) addTargets(file textfile.File, key string, targets []member) {
	var rows [][]string
	for _, m := range targets {
		rows = append(rows, []string{m.key, cellOf(m.value)})
	}
	s.addRows(file, key, []string{stockColumn.name, key}, rows)
}

// fbarAgesKey holds the first and the last of the Fbar ages.
const fbarAgesKey = "fbar_ages"

// addPopulation makes a table by age of a stock's lists, and one row of its other values.
func (s *source) addPopulation(file textfile.File, stock string, members []member) error {
	ages := members[slices.IndexFunc(members, func(m member) bool { return ageColumn.isHeaded(m.key) })]
	byAge := make([][]string, len(itemsOf(ages.value)))
	for a := range byAge {
		byAge[a] = []string{stock}
	}
	ageHeaders := []string{stockColumn.name}
	stockHeaders := []string{stockColumn.name}
	stockRow := []string{stock}

	for _, m := range members {
		items := itemsOf(m.value)
		switch {
		case m.key == fbarAgesKey && len(items) == 2:
			stockHeaders = append(stockHeaders, fbarMinColumn.name, fbarMaxColumn.name)
			stockRow = append(stockRow, cellOf(items[0]), cellOf(items[1]))
		case m.key == fbarAgesKey:
			return file.Errorf(0, 0, "%s of %q must be the first and the last age", m.key, stock)
		case items == nil:
			stockHeaders = append(stockHeaders, m.key)
			stockRow = append(stockRow, cellOf(m.value))
		case len(items) != len(byAge):
			return file.Errorf(0, 0, "%q of %q has %d values for %d ages", m.key, stock, len(items), len(byAge))
		default:
			ageHeaders = append(ageHeaders, m.key)
			for a, item := range items {
				byAge[a] = append(byAge[a], cellOf(item))
			}
		}
	}
	s.addRows(file, strconv.Quote(stock), ageHeaders, byAge)
	s.addRows(file, strconv.Quote(stock), stockHeaders, [][]string{stockRow})
	return nil
}
