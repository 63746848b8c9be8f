package production

import (
	"slices"
	"strings"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/files/textfile"
)

// ASPIC's modes.
const (
	modeFit       = "FIT"
	modeBootstrap = "BOT"
	modeReweight  = "IRF"
)

// An aspicHeader is what a file says before its series.
type aspicHeader struct {
	mode, title   string
	leastAbsolute bool
	resamples     float64
	// penalty is the weight against a first biomass above K.
	penalty float64
	// weights has one for each series.
	weights           []float64
	depletion, msy, k aspicParameter
	fixesAnyQ         bool
	seed              float64
	years             int
}

// An aspicParameter is fixed at its guess, or estimated within its bounds.
type aspicParameter struct {
	guess     float64
	estimated bool
	limits    Bounds
}

func (p aspicParameter) bounds() Bounds {
	if p.estimated {
		return p.limits
	}
	return fixedAt(p.guess)
}

// options returns the settings of Fit that match the header.
func (h *aspicHeader) options() Options {
	const largestSeed = 1e15 // which a float64 still holds exactly
	o := Options{
		Shape:         Schaefer,
		Continuous:    true,
		LeastAbsolute: h.leastAbsolute,
		Depletion:     h.depletion.bounds(),
		MSY:           h.msy.bounds(),
		K:             h.k.bounds(),
		Seed:          uint64(min(max(h.seed, 0), largestSeed)),
	}
	if h.mode == modeBootstrap {
		o.Replicates = int(min(max(h.resamples, 0), mostResamples))
	}
	return o
}

// asksForMore reports whether the header asks for something that Fit does not do.
func (h *aspicHeader) asksForMore() bool {
	penalised := h.penalty > 0 && h.depletion.estimated
	return h.mode == modeReweight || penalised || h.fixesAnyQ
}

// header reads the lines before the series, whose order is fixed.
func (r *aspicReader) header() (*aspicHeader, error) {
	h := &aspicHeader{}
	if err := r.readModel(h); err != nil {
		return nil, err
	}
	if err := r.readFitting(h); err != nil {
		return nil, err
	}
	if err := r.readGuesses(h); err != nil {
		return nil, err
	}
	if err := r.readConstraints(h); err != nil {
		return nil, err
	}
	var err error
	h.seed, err = r.number("the seed")
	if err != nil {
		return nil, err
	}
	h.years, err = r.count("the number of years", check.MaxYears)
	if err != nil {
		return nil, err
	}
	return h, nil
}

// mode reads the first line, which also tells the version.
func (r *aspicReader) mode() (string, error) {
	var mode string // an empty file is refused like any other that has no mode
	if first, err := r.line("the mode"); err == nil {
		mode = firstWord(first)
	}
	switch mode {
	case modeFit, modeBootstrap, modeReweight:
		return mode, nil
	case "ASPIC-V7":
		return "", r.errorAt(1,
			"this is an ASPIC version 7 file, and only version 5 is read; give its series as a table")
	default:
		return "", r.errorAt(1, "an ASPIC version 5 file begins with FIT, BOT or IRF, and this with %.20q", mode)
	}
}

// readModel reads the mode, the title and the model.
func (r *aspicReader) readModel(h *aspicHeader) error {
	mode, err := r.mode()
	if err != nil {
		return err
	}
	title, err := r.line("the title")
	if err != nil {
		return err
	}
	model, err := r.line("the model")
	if err != nil {
		return err
	}

	// The model is three words: its shape, its conditioning and its objective.
	const modelWords = 3
	text := strings.Join(model.Fields(modelWords).Cells, " ")
	text = strings.ReplaceAll(text, "'", "")
	words := strings.Fields(strings.ToUpper(text))
	switch strings.Join(words[:min(len(words), modelWords)], " ") {
	case "LOGISTIC YLD SSE":
	case "LOGISTIC YLD LAV":
		h.leastAbsolute = true
	default:
		return r.errorAt(0, "the model is %q; only LOGISTIC YLD with SSE or LAV is read", words)
	}
	h.mode = mode
	h.title = textfile.Unquote(title.Text)
	return nil
}

// readFitting reads from the verbosity to the weights of the series.
func (r *aspicReader) readFitting(h *aspicHeader) error {
	const (
		// The Monte Carlo search, three tolerances and the highest F.
		searchLines = 5
		mostSeries  = 100
	)
	err := r.skip(1) // the verbosity
	if err != nil {
		return err
	}
	h.resamples, err = r.number("the number of bootstraps")
	if err != nil {
		return err
	}
	if err := r.skip(searchLines); err != nil {
		return err
	}
	h.penalty, err = r.number("the penalty on B1 > K")
	if err != nil {
		return err
	}
	seriesCount, err := r.count("the number of series", mostSeries)
	if err != nil {
		return err
	}
	h.weights, err = r.numbers("the series' weights", seriesCount)
	return err
}

// readGuesses reads the starting values.
func (r *aspicReader) readGuesses(h *aspicHeader) error {
	var err error
	h.depletion.guess, err = r.number("B1/K")
	if err != nil {
		return err
	}
	h.msy.guess, err = r.number("MSY")
	if err != nil {
		return err
	}
	h.k.guess, err = r.number("K")
	if err != nil {
		return err
	}
	return r.skip(1) // the catchabilities
}

// readConstraints reads which parameters are estimated, and within what bounds.
func (r *aspicReader) readConstraints(h *aspicHeader) error {
	// The places of the flags. Each series has one for its q.
	const (
		depletionFlag = iota
		msyFlag
		kFlag
		firstQFlag
	)
	// The file has no bounds for B1/K, so it gets wide ones.
	const (
		lowestDepletion  = 0.05
		highestDepletion = 2
	)
	flags, err := r.numbers("the estimate flags", firstQFlag+len(h.weights))
	if err != nil {
		return err
	}
	h.depletion.estimated = flags[depletionFlag] != 0
	h.msy.estimated = flags[msyFlag] != 0
	h.k.estimated = flags[kFlag] != 0
	h.fixesAnyQ = slices.Contains(flags[firstQFlag:], 0)

	h.depletion.limits = Bounds{Low: lowestDepletion, High: highestDepletion}
	h.msy.limits, err = r.bounds("the bounds on MSY")
	if err != nil {
		return err
	}
	h.k.limits, err = r.bounds("the bounds on K")
	return err
}
