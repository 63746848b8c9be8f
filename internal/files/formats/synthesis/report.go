package synthesis

import (
	"regexp"
	"slices"
	"strings"

	"github.com/fishref/fishref/internal/files/textfile"
)

// The keywords of the sections that are read.
const (
	definitionsSection = "DEFINITIONS"
	parametersSection  = "PARAMETERS"
	derivedSection     = "DERIVED_QUANTITIES"
	settlementSection  = "RECRUITMENT_DIST"
	timeSeriesSection  = "TIME_SERIES"
	recruitmentSection = "SPAWN_RECRUIT"
	selectivitySection = "AGE_SELEX"
	numbersSection     = "NUMBERS_AT_AGE"
	biomassSection     = "BIOMASS_AT_AGE"
	catchSection       = "CATCH_AT_AGE"
	discardSection     = "DISCARD_AT_AGE"
	lengthsSection     = "BIOLOGY"
	naturalSection     = "Natural_Mortality"
	endYearSection     = "Biology_at_age_in_endyr"
	weightSection      = "MEAN_BODY_WT(Begin)"
	unfishedZSection   = "Z_AT_AGE_Annual_1"
)

var sectionNames = []string{
	definitionsSection, parametersSection, derivedSection, settlementSection, timeSeriesSection,
	recruitmentSection, selectivitySection, numbersSection, biomassSection, catchSection, discardSection,
	lengthsSection, naturalSection, endYearSection, weightSection, unfishedZSection,
}

var earlyVersion = regexp.MustCompile(`V(3\.[01]\d)`)

// A report is Report.sso, in its sections.
type report struct {
	text
	// sections have the lines from each keyword's own to the next that is known.
	sections map[string][]textfile.Line
}

func newReport(f textfile.File) (*report, error) {
	r := &report{text: newText(f, "Control_File:"), sections: map[string][]textfile.Line{}}
	if old := earlyVersion.FindStringSubmatch(r.lines[0].Text); old != nil {
		return nil, f.Errorf(0, 0, "this is a report of Stock Synthesis %s; versions from 3.20 on are read", old[1])
	}
	current := ""
	start := 0
	for i, line := range r.lines {
		name := sectionOf(r.firstWord(line))
		if _, isRepeated := r.sections[name]; name == "" || isRepeated {
			continue
		}
		r.sections[current] = r.lines[start:i]
		r.sections[name] = r.lines[i:]
		current = name
		start = i
	}
	if err := r.checkWhole(); err != nil {
		return nil, err
	}
	return r, nil
}

func sectionOf(word string) string {
	if strings.HasPrefix(word, endYearSection) { // older versions run on with a remark
		return endYearSection
	}
	i := slices.IndexFunc(sectionNames, func(name string) bool { return strings.EqualFold(name, word) })
	if i < 0 {
		return ""
	}
	return sectionNames[i]
}

// checkWhole tells a report that was cut short from one that was reduced on purpose.
func (r *report) checkWhole() error {
	last := r.lines[len(r.lines)-1]
	for _, name := range r.promisedSections() {
		if len(r.sections[name]) == 0 {
			return r.Errorf(last.Number, 0, "the report lists the section %s but ends without it, so it is cut short",
				name)
		}
	}
	if strings.HasSuffix(r.Text, "\n") || len(r.lines) < 2 {
		return nil
	}
	words := r.words(last)
	above := r.words(r.lines[len(r.lines)-2])
	if len(words) > 0 && len(words) < len(above) && isInteger(words[0]) && isInteger(above[0]) {
		return r.Errorf(last.Number, 0, "the report is cut short within this line")
	}
	return nil
}

// promisedSections reads the list of keywords at the top. Newer versions mark with Y the
// sections that they print. Older ones mark all with X, and always print that of lengths.
func (r *report) promisedSections() (promised []string) {
	for _, line := range r.sections[""] {
		words := r.words(line)
		if len(words) < 2 {
			continue
		}
		name := sectionOf(words[1])
		if (words[0] == "Y" && name != "") || (words[0] == "X" && name == lengthsSection) {
			promised = append(promised, name)
		}
	}
	return promised
}

// title returns the line of a section's keyword.
func (r *report) title(section string) string {
	if lines := r.sections[section]; len(lines) > 0 {
		return lines[0].Text
	}
	return ""
}
