package chart

import (
	"errors"
	"sync"

	"codeberg.org/go-fonts/dejavu/dejavusans"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// typeface is DejaVu Sans. The fonts of gonum/plot lack ⁻, ⁰ and ⁹, and would
// draw 10⁻¹² as 10¹².
var typeface = sync.OnceValue(func() *sfnt.Font {
	f, err := sfnt.Parse(dejavusans.TTF)
	if err != nil {
		panic(err) // the font is compiled in
	}
	return f
})

// em is the size at which outlines are kept.
const em = fixed.Int26_6(2048)

// glyph is the shape of a character, with Y growing downwards from the baseline.
type glyph struct {
	outline sfnt.Segments
	advance float64 // as a share of the text size
}

var glyphs = struct {
	sync.Mutex
	known map[rune]glyph
}{known: map[rune]glyph{}}

// glyphOf returns the shape of r: a box if the font lacks it.
func glyphOf(r rune) glyph {
	glyphs.Lock()
	defer glyphs.Unlock()
	g, ok := glyphs.known[r]
	if !ok {
		g = loadGlyph(r)
		glyphs.known[r] = g
	}
	return g
}

func loadGlyph(r rune) glyph {
	index, indexErr := typeface().GlyphIndex(nil, r)
	outline, outlineErr := typeface().LoadGlyph(nil, index, em, nil)
	advance, advanceErr := typeface().GlyphAdvance(nil, index, em, font.HintingNone)
	if errors.Join(indexErr, outlineErr, advanceErr) != nil {
		return glyph{advance: 0.6} // a blank as wide as a digit
	}
	return glyph{outline, float64(advance) / float64(em)}
}
