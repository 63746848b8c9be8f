package mixed

import (
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/files/textfile"
)

// ReadOptions are the settings of [Open] and [ReadFS].
type ReadOptions struct {
	// Targets names the file that has the targets, where a folder has several or none. It
	// is looked for in the folder, and then as a path of its own.
	Targets string `json:"targets"`
	// Decimal is "." or ",", for a file whose numbers could be read either way.
	Decimal string `json:"decimal"`
}

// Open reads a fishery from a folder of tables, or from one JSON file that holds them
// all. A table is known by its columns, whatever its file is called:
//
//	effort    fleet, year, effort
//	métiers   fleet, metier, effort_share
//	catches   fleet, metier, stock, q, landed_fraction, landings, revenue
//	stocks    stock, target_f, biomass, fbar_min, fbar_max, recruits
//	ages      stock, age, numbers, m, selectivity, landings_weight, stock_weight, maturity
//
// docs/mixed-fisheries.md describes them in full. Fleets and stocks are put in the order of
// their names. The notes say what was left unread or was assumed.
func Open(name string, o ReadOptions) (Fishery, fishref.Notes, error) {
	disk := fileSystem{
		open:    func(name string) (fs.File, error) { return os.Open(name) },
		stat:    os.Stat,
		readDir: os.ReadDir,
		join:    filepath.Join,
	}
	return disk.read(name, o)
}

// ReadFS is [Open] on a file system.
func ReadFS(fsys fs.FS, name string, o ReadOptions) (Fishery, fishref.Notes, error) {
	if check.IsNil(fsys) {
		return Fishery{}, nil, check.Invalid("the file system is nil")
	}
	given := fileSystem{
		open:    fsys.Open,
		stat:    func(name string) (fs.FileInfo, error) { return fs.Stat(fsys, name) },
		readDir: func(name string) ([]fs.DirEntry, error) { return fs.ReadDir(fsys, name) },
		join:    path.Join,
	}
	return given.read(name, o)
}

// A fileSystem is the disk, whose paths an [fs.FS] does not allow, or an fs.FS.
type fileSystem struct {
	open    func(name string) (fs.File, error)
	stat    func(name string) (fs.FileInfo, error)
	readDir func(name string) ([]fs.DirEntry, error)
	join    func(parts ...string) string
}

// A source is a file, and the tables in it.
type source struct {
	path   string
	isJSON bool
	tables []*table
	// notes count only if the file is used.
	notes fishref.Notes
}

func (s *source) name() string { return filepath.Base(s.path) }

func (s *source) has(l *layout) bool {
	return slices.ContainsFunc(s.tables, func(t *table) bool { return t.layout == l })
}

func (files fileSystem) read(name string, o ReadOptions) (Fishery, fishref.Notes, error) {
	if o.Decimal != "" && o.Decimal != "." && o.Decimal != "," {
		return Fishery{}, nil, check.Invalid(`Decimal is %q; it must be "." or ","`, o.Decimal)
	}
	a := assembly{folder: name}
	if err := files.gather(&a, o); err != nil {
		return Fishery{}, nil, err
	}
	if o.Targets != "" {
		if err := files.findTargets(&a, o); err != nil {
			return Fishery{}, nil, err
		}
	}
	if err := a.assemble(); err != nil {
		return Fishery{}, nil, err
	}
	if err := a.fishery.Validate(); err != nil {
		return Fishery{}, nil, check.In(name, err)
	}
	return a.fishery, a.notes, nil
}

// gather finds the tables of a file, or of each file in a folder.
func (files fileSystem) gather(a *assembly, o ReadOptions) error {
	info, err := files.stat(a.folder)
	if err != nil {
		return err
	}
	if !info.IsDir() {
		s, err := files.load(a.folder, o)
		a.sources = []*source{s}
		return err
	}

	entries, err := files.readDir(a.folder)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), ".") {
			continue
		}
		s, err := files.loadEntry(files.join(a.folder, entry.Name()), o)
		if err != nil {
			return err
		}
		if len(s.tables) == 0 {
			a.unknown = append(a.unknown, entry.Name())
			continue
		}
		a.sources = append(a.sources, s)
	}
	if len(a.unknown) > 0 {
		a.note(fishref.NoteLeftOut, "these hold no table of a mixed fishery as text, and were not read: %s",
			format.List(a.unknown))
	}
	return nil
}

// tableEndings are those of the files that must at least be sound text.
var tableEndings = []string{".csv", ".tsv", ".json"}

// loadEntry is load for something in a folder, which may be of any kind.
func (files fileSystem) loadEntry(name string, o ReadOptions) (*source, error) {
	info, err := files.stat(name)
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() {
		return &source{}, nil
	}
	s, err := files.load(name, o)
	isForeign := len(s.tables) == 0 && !slices.Contains(tableEndings, strings.ToLower(filepath.Ext(name)))
	if isForeign && errors.Is(err, fishref.ErrInvalid) {
		return s, nil
	}
	return s, err
}

// load decodes a file. With an error, the source still has any table that was at fault.
func (files fileSystem) load(name string, o ReadOptions) (*source, error) {
	s := &source{path: name}
	in, err := files.open(name)
	if err != nil {
		return s, err
	}
	file, err := textfile.Read(in, name)
	if err := errors.Join(err, in.Close()); err != nil {
		return s, err
	}

	switch {
	case file.Binary != "":
		return s, nil
	case file.IsJSON():
		s.isJSON = true
		return s, s.addJSON(file)
	default:
		file.Decimal = textfile.Decimal(o.Decimal)
		return s, s.addDelimited(file)
	}
}

// findTargets finds the file that the user named, among those of the folder or elsewhere.
func (files fileSystem) findTargets(a *assembly, o ReadOptions) error {
	name := files.join(a.folder, o.Targets)
	info, err := files.stat(name)
	if err != nil {
		name = o.Targets
		info, err = files.stat(name)
	}
	if err != nil {
		return check.In("the file of targets", err)
	}

	isNamed := func(s *source) bool {
		other, err := files.stat(s.path)
		return s.path == name || (err == nil && os.SameFile(info, other))
	}
	if i := slices.IndexFunc(a.sources, isNamed); i >= 0 {
		a.targets = a.sources[i]
		return nil
	}
	a.targets, err = files.load(name, o)
	a.sources = append(a.sources, a.targets)
	return err
}
