package study

import (
	"strings"

	"optidim/dimensioning"
)

// version is that of the format. A change that an older program would misread
// or refuse raises it; every older version stays readable.
// Version 1 is version 2 without the simulation table, auto_name and some inputs.
// Version 2 is version 3 without the plan table, the model loop and some inputs.
const version = 3

// file is the format. Its positions and colours count from 1.
type file struct {
	Version  int          `toml:"version"`
	Title    text         `toml:"title,omitempty"`
	Note     text         `toml:"note,omitempty"`
	Selected int          `toml:"selected,omitempty"`
	Tab      text         `toml:"tab,omitempty"`
	Costs    texts        `toml:"costs,omitempty"`
	Compare  fileCompare  `toml:"compare,omitempty"`
	Plan     filePlan     `toml:"plan,omitempty"`
	Designs  []fileDesign `toml:"design"`
}

type filePlan struct {
	MaxTime text  `toml:"max_time,omitempty"`
	Inputs  texts `toml:"inputs,omitempty"`
	Targets texts `toml:"targets,omitempty"`
}

type fileCompare struct {
	Baseline int  `toml:"baseline,omitempty"`
	Panels   bool `toml:"panels,omitempty"`
	X        text `toml:"x,omitempty"`
	Y        text `toml:"y,omitempty"`
}

type fileDesign struct {
	Name       *text          `toml:"name"`
	AutoName   text           `toml:"auto_name,omitempty"`
	Model      text           `toml:"model"`
	Colour     int            `toml:"colour"`
	Hidden     bool           `toml:"hidden,omitempty"`
	SolveFor   text           `toml:"solve_for,omitempty"`
	Inputs     texts          `toml:"inputs,omitempty"`
	Targets    texts          `toml:"targets,omitempty"`
	Simulation fileSimulation `toml:"simulation,omitempty"`
	Chart      fileChart      `toml:"chart,omitempty"`
	Tradeoff   fileTradeoff   `toml:"tradeoff,omitempty"`
}

type fileSimulation struct {
	Always    bool `toml:"always,omitempty"`
	Seed      text `toml:"seed,omitempty"`
	Precision text `toml:"precision,omitempty"`
	MaxTime   text `toml:"max_time,omitempty"`
}

type fileChart struct {
	View     text         `toml:"view,omitempty"`
	X        text         `toml:"x,omitempty"`
	From     text         `toml:"from,omitempty"`
	To       text         `toml:"to,omitempty"`
	Points   int          `toml:"points,omitempty"`
	Y        text         `toml:"y,omitempty"`
	SolveFor text         `toml:"solve_for,omitempty"`
	XScale   text         `toml:"x_scale,omitempty"`
	YScale   text         `toml:"y_scale,omitempty"`
	Curves   []fileFamily `toml:"curves,omitempty,inline"`
}

type fileFamily struct {
	Key    text `toml:"key"`
	Values text `toml:"values,omitempty"`
}

type fileTradeoff struct {
	X     text `toml:"x,omitempty"`
	XFrom text `toml:"x_from,omitempty"`
	XTo   text `toml:"x_to,omitempty"`
	Y     text `toml:"y,omitempty"`
	YFrom text `toml:"y_from,omitempty"`
	YTo   text `toml:"y_to,omitempty"`
}

func toFile(s Study) file {
	c := s.Compare
	f := file{
		Version: version, Title: textOf(s.Title), Note: textOf(s.Note), Selected: position(s.Selected), Tab: textOf(s.Tab),
		Costs: textsOf(s.Costs), Compare: fileCompare{position(c.Baseline), c.Panels, textOf(c.X), textOf(c.Y)},
	}
	if r := s.Plan; r != nil {
		f.Plan = filePlan{textOf(r.MaxTime), textsOf(r.Inputs), textsOf(r.Targets)}
	}
	for _, d := range s.Designs {
		c, t, run := d.Chart, d.Tradeoff, d.Simulation
		out := fileDesign{
			Name: new(textOf(d.Name)), Model: textOf(d.Model), Colour: d.Colour + 1, Hidden: d.Hidden,
			SolveFor: textOf(strings.Join(d.SolveFor, ",")), Inputs: textsOf(d.Inputs), Targets: textsOf(d.Targets),
			Simulation: fileSimulation{run.Always, textOf(run.Seed), textOf(run.Precision), textOf(run.MaxTime)},
			Chart: fileChart{
				View: textOf(c.View), X: textOf(c.X), From: textOf(c.From), To: textOf(c.To), Points: c.Points, Y: textOf(c.Y),
				SolveFor: textOf(c.SolveFor), XScale: textOf(string(c.XScale)), YScale: textOf(string(c.YScale)),
			},
			Tradeoff: fileTradeoff{textOf(t.X), textOf(t.XFrom), textOf(t.XTo), textOf(t.Y), textOf(t.YFrom), textOf(t.YTo)},
		}
		if d.Name != "" && d.Name == d.AutoName {
			out.Name, out.AutoName = nil, *out.Name
		}
		for _, family := range c.Curves {
			out.Chart.Curves = append(out.Chart.Curves, fileFamily{textOf(family.Key), textOf(family.Values)})
		}
		f.Designs = append(f.Designs, out)
	}
	return f
}

// position leaves out the first, which is the default.
func position(index int) int {
	if index <= 0 {
		return 0
	}
	return index + 1
}

// index falls back on the first design, as when the last was deleted by hand.
func (f file) index(position int) int {
	if position < 1 || position > len(f.Designs) {
		return 0
	}
	return position - 1
}

func (c fileChart) chart() dimensioning.Chart {
	out := dimensioning.Chart{
		View: c.View.key(), X: c.X.key(), From: string(c.From), To: string(c.To), Points: c.Points,
		Y: strings.Join(c.Y.keys(), ","), SolveFor: strings.Join(c.SolveFor.keys(), ","),
		XScale: dimensioning.Scale(c.XScale.key()), YScale: dimensioning.Scale(c.YScale.key()),
	}
	for _, family := range c.Curves {
		out.Curves = append(out.Curves, dimensioning.Family{Key: family.Key.key(), Values: string(family.Values)})
	}
	return out
}

func (t fileTradeoff) settings() dimensioning.TradeoffSettings {
	return dimensioning.TradeoffSettings{
		X: t.X.key(), XFrom: string(t.XFrom), XTo: string(t.XTo), Y: t.Y.key(), YFrom: string(t.YFrom), YTo: string(t.YTo),
	}
}

func (s fileSimulation) settings() dimensioning.SimulationSettings {
	return dimensioning.SimulationSettings{Always: s.Always, Seed: string(s.Seed), Precision: string(s.Precision), MaxTime: string(s.MaxTime)}
}
