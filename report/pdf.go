package report

import (
	"strings"

	"golang.org/x/text/encoding/charmap"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgpdf"
)

// pdfCanvas writes text in Windows-1252, which is all that gonum's PDF fonts
// hold; UTF-8 would come out garbled. Other letters become question marks.
type pdfCanvas struct{ *vgpdf.Canvas }

var pdfSigns = strings.NewReplacer("−", "–", "≤", "<=", "≥", ">=")

func (c pdfCanvas) FillString(face font.Face, at vg.Point, text string) {
	var encoded []byte
	for _, r := range pdfSigns.Replace(text) {
		b, ok := charmap.Windows1252.EncodeRune(r)
		if !ok {
			b = '?'
		}
		encoded = append(encoded, b)
	}
	c.Canvas.FillString(face, at, string(encoded))
}
