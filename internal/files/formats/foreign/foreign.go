// Package foreign names the formats that assessors have and that are not read, so
// that the user is told what the file is and not why it is no table.
package foreign

import (
	"regexp"
	"strings"

	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/textfile"
)

// headBytes is as far into a file as its signature can be.
const headBytes = 600

var formats = []struct {
	signature *regexp.Regexp
	what      string
}{
	{
		signature: regexp.MustCompile(`^["']?(?i:ASPIC-V7)`),
		what:      "an ASPIC version 7 input file; give its series as a table",
	},
	{
		signature: regexp.MustCompile(`^["']?(?i:FIT|BOT|IRF)["']?(?:[\s,;#].*)?\n`),
		what:      "an ASPIC input file; read it with production.ReadASPIC",
	},
	{
		signature: regexp.MustCompile(`ASPIC -- A Surplus-Production Model`),
		what:      "ASPIC's printed output; read its input file with production.ReadASPIC",
	},
	{
		signature: regexp.MustCompile(`(?i)^.*\n\s*\d+\s+\d+\s+\d+\s*\n\s*'?YEAR'?\s+'?VPA\b`),
		what:      "a biomass index in the format of ICA; give it as a table of Year and Index",
	},
	{
		signature: regexp.MustCompile(`^"?ReleaseY\W+RecaptureY\b`),
		what:      "SAM's tagging data, which no calculation here uses",
	},
	{
		signature: regexp.MustCompile(`^<(?:\?xml|!(?i:doctype)|(?i:html))`),
		what:      "an XML or HTML document; export its table as CSV",
	},
	{
		signature: regexp.MustCompile(`(?i)^[^\n]*stock[_ ]synthesis[^\n]*\n(?s:.*)(?:StartTime|Data_File)`),
		what:      "a Stock Synthesis file, but no report of version 3.24 or 3.30",
	},
	{
		signature: regexp.MustCompile(`(?i)^# *ASAP +VERSION`),
		what:      "an ASAP input file, which holds no estimates; open the .rdat file of the run",
	},
	{
		signature: regexp.MustCompile(`(?i)^"?Age Structured Assessment Program`),
		what:      "ASAP's printed report; open the .rdat file of the run",
	},
	{
		signature: regexp.MustCompile(`(?m)^(?:structure|list) *\(`),
		what:      "R's data below other text; remove what stands above them",
	},
}

func nameOf(f textfile.File) string {
	head := strings.TrimSpace(f.Text[:min(len(f.Text), headBytes)])
	for _, format := range formats {
		if format.signature.MatchString(head) {
			return format.what
		}
	}
	return ""
}

// Is reports whether a file is in one of these formats.
func Is(f textfile.File) bool { return nameOf(f) != "" }

// Read refuses the file by the name of its format.
func Read(f textfile.File, _ found.Request) (found.Content, error) {
	return found.Content{}, f.Errorf(0, 0, "this is %s", nameOf(f))
}
