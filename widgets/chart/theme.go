package chart

import (
	"cmp"
	"image/color"
	"math"
	"sync"

	"optidim/dimensioning/figure"

	"gonum.org/v1/plot/palette/moreland"
)

// Theme holds the colours of a chart.
type Theme struct {
	Background color.NRGBA
	Text       color.NRGBA
	Muted      color.NRGBA // tick labels, captions and whatever belongs to no series
	Grid       color.NRGBA
	Band       color.NRGBA
	Palette    []color.NRGBA

	shades              []color.NRGBA // of the parts of stacked bars; neighbours differ in grey too
	good, doubtful, bad color.NRGBA
}

// The themes. Their palettes follow Okabe and Ito, "Color Universal Design",
// and an index keeps its hue from one to the other.
var (
	Light = Theme{
		Background: rgb(0xffffff), Text: rgb(0x1f2329), Muted: rgb(0x5f6670), Grid: rgb(0xe3e6ea), Band: rgb(0xe2f3ec),
		Palette: []color.NRGBA{
			rgb(0x0072b2), rgb(0xd55e00), rgb(0x009e73), rgb(0xcc79a7),
			rgb(0xe69f00), rgb(0x56b4e9), rgb(0x4b2e96), rgb(0x7a5230),
		},
		shades: []color.NRGBA{rgb(0x2f4b66), rgb(0xd3bb85), rgb(0x6f97bd), rgb(0x6b4a6e), rgb(0xb4bcc5)},
		good:   rgb(0x0a7a54), doubtful: rgb(0xa85f00), bad: rgb(0xc22a20),
	}
	Dark = Theme{
		Background: rgb(0x1b1d22), Text: rgb(0xe8eaed), Muted: rgb(0xa3aab4), Grid: rgb(0x32363e), Band: rgb(0x1e352f),
		Palette: []color.NRGBA{
			rgb(0x409fe6), rgb(0xf5803a), rgb(0x25c296), rgb(0xe594c1),
			rgb(0xf3c94a), rgb(0xa6dcfa), rgb(0x9a82f0), rgb(0xb8926a),
		},
		shades: []color.NRGBA{rgb(0x4a6f94), rgb(0xd3bb85), rgb(0x8fb4d6), rgb(0x8d6791), rgb(0xc9cfd6)},
		good:   rgb(0x4cd3a0), doubtful: rgb(0xf0b050), bad: rgb(0xff8078),
	}
)

// Colour returns an entry of the colour-blind-safe palette, which repeats.
// figure.Neutral is grey.
func Colour(index int, dark bool) color.Color {
	if dark {
		return Dark.colour(index)
	}
	return Light.colour(index)
}

func (t Theme) colour(index int) color.NRGBA {
	if index < 0 || len(t.Palette) == 0 {
		return t.Muted
	}
	return t.Palette[index%len(t.Palette)]
}

func (t Theme) shade(index int) color.NRGBA {
	if index < 0 || len(t.shades) == 0 {
		return t.colour(index)
	}
	return t.shades[index%len(t.shades)]
}

// ink returns the colour of text in a tone.
func (t Theme) ink(tone figure.Tone) color.NRGBA {
	inks := map[figure.Tone]color.NRGBA{figure.Good: t.good, figure.Doubtful: t.doubtful, figure.Bad: t.bad}
	return cmp.Or(inks[tone], t.Text)
}

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 0xff}
}

// mix returns the colour that lies the given share of the way from a to b.
func mix(a, b color.NRGBA, share float64) color.NRGBA {
	part := func(x, y uint8) uint8 { return uint8(math.Round(float64(x) + share*(float64(y)-float64(x)))) }
	return color.NRGBA{R: part(a.R, b.R), G: part(a.G, b.G), B: part(a.B, b.B), A: 0xff}
}

var dashes = [][]float64{nil, {8, 4}, {2, 3}, {9, 3, 2, 3}, {4, 3}, {14, 4}, {8, 3, 2, 3, 2, 3}}

func dash(index int) []float64 { return dashes[max(index, 0)%len(dashes)] }

// heatColours is a scale of steadily rising luminance, so that it also reads
// in grey.
var heatColours = sync.OnceValue(func() []color.NRGBA {
	scale, err := moreland.NewLuminance([]color.Color{
		rgb(0x3b1f6b), rgb(0x3b528b), rgb(0x21918c), rgb(0x5ec962), rgb(0xf5e642),
	})
	if err != nil {
		panic(err) // the luminance of these constants rises
	}
	scale.SetMax(1)
	var colours []color.NRGBA
	for _, c := range scale.Palette(129).Colors() {
		colours = append(colours, color.NRGBAModel.Convert(c).(color.NRGBA))
	}
	return colours
})

// heat returns the colour of a share between 0 and 1 of the colour scale.
func heat(share float64) color.NRGBA {
	colours := heatColours()
	return colours[int(math.Round(clamp(share, 0, 1)*float64(len(colours)-1)))]
}
