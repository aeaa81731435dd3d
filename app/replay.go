package app

import (
	"slices"

	"optidim/dimensioning"
)

// traceParam returns the parameter by which a problem, which may be nil, takes a trace, or else nil.
func traceParam(p *dimensioning.Problem) *dimensioning.Param {
	if p == nil {
		return nil
	}
	if at := slices.IndexFunc(p.Params, func(q dimensioning.Param) bool { return q.Shape == dimensioning.File }); at >= 0 {
		return &p.Params[at]
	}
	return nil
}

// chooseTrace asks for the trace of the selected design.
func (p *formPane) chooseTrace(*dimensioning.Param) {
	p.dialogs.newFileDialog("Replay a measured trace", "", nil, tableExtensions...).choose("Replay", func(path string) { p.replay(path, nil) })
}

// partsOfAFile are the inputs that pick a part of one file, and mean nothing in another.
var partsOfAFile = []string{"interface", "direction", "sheet"}

// replay makes a file the traffic of the selected design, which must take one. The settings say how to read it.
func (p *formPane) replay(path string, settings map[string]string) {
	p.edit("", func(d dimensioning.Design) dimensioning.Design {
		key := traceParam(p.doc.Problem()).Key
		other := d.Inputs[key] != path
		if d = d.Set(key, path); other {
			for _, part := range partsOfAFile {
				delete(d.Inputs, part)
			}
		}
		for _, f := range d.Fields(dimensioning.Modelling) {
			if text := settings[f.Param.Key]; text != "" {
				d = d.Set(f.Param.Key, text)
			}
		}
		return d
	})
	p.solver.solve() // the same name may hold another trace
}
