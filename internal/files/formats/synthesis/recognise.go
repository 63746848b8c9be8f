package synthesis

import (
	"regexp"
	"strings"

	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/textfile"
)

// headBytes is as far into a file as its signature can be.
const headBytes = 4096

var (
	banner      = regexp.MustCompile(`(?m)^[\s"]*(?:#V3\.\d|#?SS-V3\.\d)|Stock_Synthesis_by_`)
	reportStart = regexp.MustCompile(`(?s)Control_File:.*Convergence_Level:`)
)

func headOf(f textfile.File) string { return f.Text[:min(len(f.Text), headBytes)] }

// Is reports whether a file is a Stock Synthesis report.
func Is(f textfile.File) bool {
	head := headOf(f)
	return banner.MatchString(head) && reportStart.MatchString(head)
}

// otherFiles are tried in order. Input files need no banner, as people write their own.
var otherFiles = []struct {
	what        string
	signature   *regexp.Regexp
	needsBanner bool
}{
	{what: "ss_summary.sso", signature: regexp.MustCompile(`#_DataFile`), needsBanner: true},
	{what: ForecastReport, signature: regexp.MustCompile(`Bmark_relF\(|THIS.FORECAST`), needsBanner: true},
	{what: "CompReport.sso", signature: regexp.MustCompile(`Size_Bins_pop|Composition_Database`), needsBanner: true},
	{what: "starter file", signature: regexp.MustCompile(`#.?0=use.init.values.in.control.file|#_init_values_src`)},
	{what: "control file", signature: regexp.MustCompile(`#_? ?N_Growth_Patterns`)},
	{what: "data file", signature: regexp.MustCompile(`(?is)#_(?:StartYr|styr)\b.*#_endyr\b`)},
	{what: "forecast file", signature: regexp.MustCompile(`#.Benchmarks:.0=skip|#_benchmarks\b`)},
}

func otherName(f textfile.File) string {
	head := headOf(f)
	hasBanner := banner.MatchString(head)
	for _, other := range otherFiles {
		if (hasBanner || !other.needsBanner) && other.signature.MatchString(head) {
			return other.what
		}
	}
	return ""
}

// IsOther reports whether a file is one of Stock Synthesis's others.
func IsOther(f textfile.File) bool {
	return otherName(f) != "" || strings.HasPrefix(strings.TrimSpace(headOf(f)), "#V3.")
}

// RefuseOther says which of those it is.
func RefuseOther(f textfile.File, _ found.Request) (found.Content, error) {
	name := otherName(f)
	if name == "" {
		return found.Content{}, f.Errorf(0, 0,
			"this is a Stock Synthesis file, but not a whole report; open the run's Report.sso")
	}
	return found.Content{}, f.Errorf(0, 0,
		"this is Stock Synthesis's %s, which has no estimates at age; open the run's Report.sso", name)
}
