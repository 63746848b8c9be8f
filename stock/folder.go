package stock

import (
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/check"
	"github.com/fishref/fishref/internal/stats"
	"github.com/fishref/fishref/internal/textfile"
)

// list returns the files in a folder of the set, less hidden ones.
func (r *reader) list(dir string) []string {
	if r.fsys == nil {
		return nil
	}
	entries, _ := fs.ReadDir(r.fsys, dir) // an absent folder has no files
	var names []string
	for _, e := range entries {
		if !e.IsDir() && !strings.HasPrefix(e.Name(), ".") && !strings.HasPrefix(e.Name(), "~$") {
			names = append(names, path.Join(dir, e.Name()))
		}
	}
	return names
}

// find looks for a listed name as it is, then in any letter case, then by its
// last part. No name can lead out of the folder.
func (r *reader) find(listed string) (string, bool) {
	name := path.Clean(strings.ReplaceAll(listed, `\`, "/"))
	for _, name := range []string{name, path.Base(name)} {
		if !fs.ValidPath(name) {
			continue
		}
		names := r.list(path.Dir(name))
		if slices.Contains(names, name) {
			return name, true
		}
		if i := slices.IndexFunc(names, func(n string) bool { return strings.EqualFold(n, name) }); i >= 0 {
			return names[i], true
		}
	}
	return "", false
}

// sniffed returns the start of each text file in the folder that is of a kind.
// A folder may hold anything else besides, so failures are passed over.
func (r *reader) sniffed(wanted kind) []textfile.File {
	var files []textfile.File
	for _, name := range r.list(".") {
		if info, err := fs.Stat(r.fsys, name); err != nil || info.Size() > 32<<20 {
			continue
		}
		if f, err := r.load(name); err == nil && kindOf(f) == wanted {
			files = append(files, f)
		}
	}
	return files
}

func baseNames(files []textfile.File) []string {
	return stats.Map(files, func(f textfile.File) string { return path.Base(f.Name) })
}

func (r *reader) folder() error {
	if sens := r.sniffed(aberdeenSen); len(sens) > 0 {
		if len(sens) > 1 {
			return check.Invalid("%s holds several .sen files, %q; name one of them", r.prefix, baseNames(sens))
		}
		return r.aberdeen(sens[0])
	}
	data := r.sniffed(lowestoftData)
	if isSAM(data) {
		return r.sam(data)
	}
	if indices := r.sniffed(lowestoftIndex); len(indices) > 0 {
		i := slices.IndexFunc(indices, func(f textfile.File) bool { return strings.EqualFold(stem(f.Name), "index") })
		if len(indices) > 1 && i < 0 {
			return check.Invalid("%s holds several index files, %q; name one of them", r.prefix, baseNames(indices))
		}
		if len(indices) > 1 {
			r.note(fishref.NoteAssumed, "of the index files %q, %s was read", baseNames(indices), path.Base(indices[i].Name))
		}
		return r.index(indices[max(i, 0)])
	}
	if len(data) > 0 {
		r.Format = FormatLowestoft
		return r.lowestoftSet(nil)
	}
	return r.tableFolder()
}

var nameParts = regexp.MustCompile(`[-_. ]+`)

// meaningOf reads a file's meaning from its name, which may carry a prefix or a
// suffix, as GOMCOD_cn.dat and mo_raw.dat do.
func meaningOf(name string) (Quantity, bool) {
	if q, ok := quantityNamed(stem(name)); ok {
		return q, true
	}
	parts := nameParts.Split(stem(name), -1)
	for _, part := range []string{strings.Join(parts[1:], ""), parts[len(parts)-1], parts[0]} {
		if q, ok := quantityNamed(part); ok {
			return q, true
		}
	}
	return "", false
}

func isSAM(files []textfile.File) bool {
	has := func(name string) bool {
		return slices.ContainsFunc(files, func(f textfile.File) bool {
			return slices.Contains(nameParts.Split(strings.ToLower(stem(f.Name)), -1), name)
		})
	}
	return has("cn") && has("sw")
}

// choose returns the one file of each meaning. Among several, that with the
// plain name wins; otherwise the caller must say.
func (r *reader) choose(names []string) ([]NamedFile, error) {
	var chosen []NamedFile
	isPlain := func(name string) bool { _, ok := quantityNamed(stem(name)); return ok }
	sorted := slices.Concat(slices.DeleteFunc(slices.Clone(names), func(n string) bool { return !isPlain(n) }), slices.DeleteFunc(slices.Clone(names), isPlain))
	for _, name := range sorted {
		q, ok := meaningOf(name)
		if !ok || r.isNamed(q) {
			continue
		}
		i := slices.IndexFunc(chosen, func(c NamedFile) bool { return c.Quantity == q })
		switch {
		case i < 0 || q == SurveyIndex:
			chosen = append(chosen, NamedFile{q, name})
		case isPlain(chosen[i].Name) && (!isPlain(name) || path.Dir(name) != path.Dir(chosen[i].Name)):
			r.note(fishref.NoteLeftOut, "%s was read as %s, and %s was not", chosen[i].Name, q, name)
		default:
			return nil, check.Invalid("%s: both %s and %s could hold %s; set Files to name one", r.prefix, chosen[i].Name, name, q)
		}
	}
	return chosen, nil
}

func (r *reader) isNamed(q Quantity) bool {
	return slices.ContainsFunc(r.options.Files, func(f NamedFile) bool { named, _ := quantityNamed(string(f.Quantity)); return named == q })
}

func (r *reader) readChosen(chosen []NamedFile) error {
	for _, c := range chosen {
		f, err := r.load(c.Name)
		if err == nil {
			err = r.single(f, c.Quantity)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// sam reads a set whose file names give the meaning, whatever their type codes.
func (r *reader) sam(data []textfile.File) error {
	chosen, err := r.choose(baseNames(data))
	if err != nil {
		return err
	}
	if err := r.readChosen(chosen); err != nil {
		return err
	}
	r.Format = FormatSAM
	return r.folderSurveys()
}

// tableFolder reads a TAF folder, or any folder of tables that belong together.
func (r *reader) tableFolder() error {
	all := slices.Concat(r.list("output"), r.list("data"), r.list("."))
	names := slices.DeleteFunc(slices.Clone(all), func(name string) bool {
		return !slices.Contains([]string{".csv", ".tsv"}, strings.ToLower(path.Ext(name)))
	})
	if len(names) == 0 {
		names = all
	}
	if len(names) == 0 {
		return check.Invalid("%s holds no files", r.prefix)
	}
	if len(names) == 1 {
		f, err := r.load(names[0])
		if err != nil {
			return err
		}
		return r.file(f)
	}
	chosen, err := r.choose(names)
	if err != nil {
		return err
	}
	if !slices.ContainsFunc(chosen, func(c NamedFile) bool { return c.Quantity != SurveyIndex }) {
		return r.readChosen(stats.Map(names, func(name string) NamedFile { return NamedFile{Name: name} }))
	}
	hasSummary := slices.ContainsFunc(names, func(name string) bool { return squash(stem(name)) == "summary" })
	for _, name := range names {
		parts := nameParts.Split(strings.ToLower(stem(name)), -1)
		switch last := parts[len(parts)-1]; {
		case len(parts) == 1 && (last == "summary" || last == "fbar"):
		case !hasSummary && slices.Contains([]string{"ssb", "rec", "landings", "catch"}, last):
		default:
			continue
		}
		if !slices.ContainsFunc(chosen, func(c NamedFile) bool { return stem(c.Name) == stem(name) }) {
			chosen = append(chosen, NamedFile{Name: name})
		}
	}
	if err := r.readChosen(chosen); err != nil {
		return err
	}
	if r.Format != FormatFLR {
		r.Format = FormatTAF
	}
	return nil
}
