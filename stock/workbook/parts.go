package workbook

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/files/book"
)

const (
	// maxUnpacked is of the parts that are read. Pictures, charts and pivot tables are not.
	maxUnpacked = 128 << 20
	maxSheets   = 2000
)

// parts are the files in a workbook's archive that its cells depend on.
type parts struct {
	workbook, styles, texts *zip.File
	// sheets are by the identifier that the workbook lists them under.
	sheets map[string]*zip.File
	// textSizes are the lengths of the texts that cells share.
	textSizes []int32
}

// A link is what the format calls a relationship: it leads from one part to another.
type link struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

type links struct {
	XMLName xml.Name `xml:"Relationships"`
	Links   []link   `xml:"Relationship"`
}

// An archive has its files by their names, as [book.PartName] spells them.
type archive map[string]*zip.File

// findParts follows the links from the top of the archive, and screens what they lead to.
func findParts(file io.ReaderAt, size int64) (parts, error) {
	if size < 0 {
		return parts{}, check.Invalid("the size of the file is %d", size)
	}
	zipped, err := zip.NewReader(file, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return parts{}, damaged("%v", err)
	}
	files := archive{}
	for _, f := range zipped.File {
		files[book.PartName(f.Name)] = f
	}

	p := parts{sheets: map[string]*zip.File{}}
	if err := p.follow(files, ""); err != nil {
		return parts{}, err
	}
	if p.workbook == nil {
		return parts{}, damaged("it lacks the list of its sheets")
	}
	if err := p.follow(files, book.PartName(p.workbook.Name)); err != nil {
		return parts{}, err
	}
	if len(p.sheets) > maxSheets {
		return parts{}, check.TooLarge("the workbook has more than %d sheets", maxSheets)
	}
	if err := p.checkSize(); err != nil {
		return parts{}, err
	}
	for _, f := range []*zip.File{p.workbook, p.styles} {
		if err := screen(f); err != nil {
			return parts{}, err
		}
	}
	p.textSizes, err = textSizes(p.texts)
	return p, err
}

// follow takes the parts that one links to. The top of the archive has no name.
func (p *parts) follow(files archive, from string) error {
	dir, base := path.Split(from)
	listing := files[dir+"_rels/"+base+".rels"]
	if listing == nil {
		return damaged("it lacks %s_rels/%s.rels", dir, base)
	}
	all, err := readLinks(listing)
	if err != nil {
		return err
	}
	for _, l := range all {
		name := l.Target
		if !strings.HasPrefix(name, "/") {
			name = dir + name
		}
		target := files[book.PartName(name)]
		switch kind := path.Base(l.Type); {
		case kind == "officeDocument" && from == "":
			p.workbook = target
		case kind == "styles":
			p.styles = target
		case kind == "sharedStrings":
			p.texts = target
		case kind == "worksheet" && target == nil:
			return damaged("it lacks %s", name)
		case kind == "worksheet":
			p.sheets[l.ID] = target
		}
	}
	return nil
}

func readLinks(f *zip.File) ([]link, error) {
	if f.UncompressedSize64 > maxUnpacked {
		return nil, unpacksTooLarge()
	}
	if err := screen(f); err != nil {
		return nil, err
	}
	in, err := f.Open()
	if err != nil {
		return nil, faultIn(f, err)
	}
	var listed links
	err = errors.Join(xml.NewDecoder(in).Decode(&listed), in.Close())
	return listed.Links, faultIn(f, err)
}

// checkSize goes by the sizes that the archive declares, which its reader holds it to.
func (p *parts) checkSize() error {
	var total uint64
	for _, f := range slices.AppendSeq([]*zip.File{p.workbook, p.styles, p.texts}, maps.Values(p.sheets)) {
		if f == nil {
			continue
		}
		total += min(max(f.UncompressedSize64, f.CompressedSize64), maxUnpacked+1)
	}
	if total > maxUnpacked {
		return unpacksTooLarge()
	}
	return nil
}

func unpacksTooLarge() error {
	return check.TooLarge("the workbook unpacks to more than %d MiB", maxUnpacked>>20)
}

// repack returns an archive of these parts alone, under the usual names. Since excelize
// unpacks whatever it is given, it is given only what has been screened.
func (p *parts) repack() ([]byte, error) {
	const workbookName = "xl/workbook.xml"
	copies := archive{workbookName: p.workbook, "xl/styles.xml": p.styles, "xl/sharedStrings.xml": p.texts}
	var toSheets []link
	for id, f := range p.sheets {
		name := fmt.Sprintf("xl/worksheets/sheet%d.xml", len(toSheets)+1)
		copies[name] = f
		toSheets = append(toSheets, link{ID: id, Type: excelize.SourceRelationshipWorkSheet, Target: "/" + name})
	}
	toWorkbook := link{ID: "rId1", Type: excelize.SourceRelationshipOfficeDocument, Target: workbookName}

	var packed bytes.Buffer
	out := zip.NewWriter(&packed)
	if err := writeLinks(out, "_rels/.rels", toWorkbook); err != nil {
		return nil, err
	}
	if err := writeLinks(out, "xl/_rels/workbook.xml.rels", toSheets...); err != nil {
		return nil, err
	}
	for _, name := range slices.Sorted(maps.Keys(copies)) {
		if copies[name] == nil {
			continue
		}
		renamed := *copies[name]
		renamed.Name = name
		if err := out.Copy(&renamed); err != nil {
			return nil, faultIn(copies[name], err)
		}
	}
	err := out.Close()
	return packed.Bytes(), err
}

func writeLinks(out *zip.Writer, name string, all ...link) error {
	w, err := out.Create(name)
	if err != nil {
		return err
	}
	root := xml.Name{Space: "http://schemas.openxmlformats.org/package/2006/relationships", Local: "Relationships"}
	return xml.NewEncoder(w).EncodeElement(links{Links: all}, xml.StartElement{Name: root})
}
