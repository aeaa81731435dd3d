package cli

import (
	"encoding/json"
	"math"

	"optidim/dimensioning/figure"
)

// sweepDocument is the JSON of a sweep.
type sweepDocument struct {
	Model string `json:"model"`
	chartDocument
	Files []string `json:"files,omitempty"`
	Notes []string `json:"notes"`
}

type chartDocument struct {
	Title   string           `json:"title,omitempty"`
	Caption string           `json:"caption,omitempty"`
	X       axisDocument     `json:"x"`
	Y       axisDocument     `json:"y"`
	Series  []seriesDocument `json:"series,omitempty"`
	Panels  []chartDocument  `json:"panels,omitempty"`
}

type axisDocument struct {
	Key        string   `json:"key,omitempty"`
	Label      string   `json:"label"`
	Unit       string   `json:"unit,omitempty"`
	Categories []string `json:"categories,omitempty"`
}

type seriesDocument struct {
	Name   string            `json:"name,omitempty"`
	Inputs map[string]string `json:"inputs,omitempty"`
	X      numbers           `json:"x"`
	Y      numbers           `json:"y"`
	Low    numbers           `json:"low,omitempty"`
	High   numbers           `json:"high,omitempty"`
}

func newChartDocument(f figure.Figure) chartDocument {
	axis := func(a figure.Axis) axisDocument { return axisDocument{a.Key, a.Label, a.Unit.Symbol(), a.Categories} }
	doc := chartDocument{Title: f.Title, Caption: f.Caption, X: axis(f.X), Y: axis(f.Y), Panels: mapped(f.Panels, newChartDocument)}
	for _, s := range f.Series {
		doc.Series = append(doc.Series, seriesDocument{s.Name, s.Inputs, s.X, s.Y, s.Low, s.High})
	}
	return doc
}

// numbers are written with null for a value that does not exist.
type numbers []float64

func (values numbers) MarshalJSON() ([]byte, error) {
	known := make([]*float64, len(values))
	for i, v := range values {
		if !math.IsNaN(v) && !math.IsInf(v, 0) {
			known[i] = &values[i]
		}
	}
	return json.Marshal(known)
}
