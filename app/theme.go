package app

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"optidim/widgets/chart"
)

// windowTheme is the window's theme: Fyne's, set more tightly and in the charts' colours.
type windowTheme struct {
	fyne.Theme
	choice string // "light", "dark", or "" to follow the desktop
}

func rgba(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 24), G: uint8(hex >> 16), B: uint8(hex >> 8), A: uint8(hex)}
}

// colours holds the light and the dark value of each colour that differs from Fyne's.
var colours = map[fyne.ThemeColorName][2]color.NRGBA{
	theme.ColorNameBackground:          {chart.Light.Background, chart.Dark.Background},
	theme.ColorNameForeground:          {chart.Light.Text, chart.Dark.Text},
	theme.ColorNamePlaceHolder:         {chart.Light.Muted, chart.Dark.Muted},
	theme.ColorNameSeparator:           {chart.Light.Grid, chart.Dark.Grid},
	theme.ColorNameOverlayBackground:   {chart.Light.Background, rgba(0x22252bff)},
	theme.ColorNameDisabled:            {rgba(0xa4aab3ff), rgba(0x666c76ff)},
	theme.ColorNamePrimary:             {rgba(0x0066a1ff), rgba(0x62b1eeff)},
	theme.ColorNameForegroundOnPrimary: {rgba(0xffffffff), rgba(0x0e1620ff)},
	theme.ColorNameError:               {rgba(0xc22a20ff), rgba(0xff8279ff)},
	theme.ColorNameWarning:             {rgba(0xa85f00ff), rgba(0xf0b23cff)},
	theme.ColorNameSuccess:             {rgba(0x0a7a54ff), rgba(0x45d0a2ff)},
	theme.ColorNameButton:              {rgba(0xeceff3ff), rgba(0x2e323aff)},
	theme.ColorNameInputBackground:     {rgba(0xf3f5f8ff), rgba(0x262930ff)},
	theme.ColorNameInputBorder:         {rgba(0xaeb5bfff), rgba(0x59606bff)},
	theme.ColorNameFocus:               {rgba(0x0072b240), rgba(0x62b1ee58)},
	theme.ColorNameHover:               {rgba(0x0000001e), rgba(0xffffff22)},
	theme.ColorNameSelection:           {rgba(0x0072b230), rgba(0x62b1ee40)},
}

var sizes = map[fyne.ThemeSizeName]float32{
	theme.SizeNameText:           13,
	theme.SizeNameCaptionText:    11,
	theme.SizeNameSubHeadingText: 17,
	theme.SizeNamePadding:        3,
	theme.SizeNameInnerPadding:   6,
	theme.SizeNameInlineIcon:     17,
	theme.SizeNameScrollBar:      10,
}

func (t windowTheme) Color(name fyne.ThemeColorName, variant fyne.ThemeVariant) color.Color {
	dark := t.choice == "dark" || t.choice != "light" && variant == theme.VariantDark
	pair, own := colours[name]
	colour, variant := pair[0], theme.VariantLight
	if dark {
		colour, variant = pair[1], theme.VariantDark
	}
	switch {
	case name == theme.ColorNameForeground:
		return legibleInMenus(colour)
	case own:
		return colour
	}
	return t.Theme.Color(name, variant)
}

// legibleInMenus makes a colour a shade short of opaque. Fyne draws a menu's
// shortcuts with the low byte of 95% of the text's alpha: 0x32 for an opaque
// colour, which is too faint to read, and 0xbb for this one.
func legibleInMenus(c color.NRGBA) color.Color {
	r, g, b, _ := c.RGBA()
	return color.RGBA64{R: uint16(r), G: uint16(g), B: uint16(b), A: 0xff82}
}

func (t windowTheme) Size(name fyne.ThemeSizeName) float32 {
	if size, own := sizes[name]; own {
		return size
	}
	return t.Theme.Size(name)
}

// designColour is the colour that a design has everywhere.
func designColour(index int) color.Color {
	return chart.Colour(index, theme.Color(theme.ColorNameBackground) == chart.Dark.Background)
}
