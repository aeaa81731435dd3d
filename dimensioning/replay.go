package dimensioning

import (
	"context"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"optidim/dimensioning/internal/files/meaning"
	"optidim/dimensioning/internal/inputs"
	"optidim/dimensioning/internal/model"
)

var traceKey, traceDigestKey = model.TraceKey.String(), model.TraceDigest.String()

// Replays reports whether the design takes its traffic from a measured trace.
func (d Design) Replays() bool {
	p, err := Lookup(d.Model)
	return err == nil && p.declared.Replay != nil && strings.TrimSpace(d.Inputs[traceKey]) != ""
}

// AccuracyLabel names the answer's accuracy for a reader. A replay's Accuracy is Simulated, and its label "replayed".
func (a *Answer) AccuracyLabel() string { return a.outcome.Evaluation.Accuracy.String() }

// withTrace gives the design another trace, or none. The first trace takes over the inputs that it can
// supply, such as the load, and they keep what the last one measured. It changes the maps of d.
func (d Design) withTrace(text string) Design {
	before, replayed := d.Fields(Modelling), d.Replays()
	measured := d.measuredTraffic()
	delete(d.Inputs, traceDigestKey)
	d.Inputs[traceKey] = text
	if d.Replays() == replayed {
		return d
	}
	v, _ := d.read(Modelling)
	for _, f := range before {
		q := v.Problem.FindParam(f.Param.Key)
		text, typed := d.Inputs[f.Param.Key]
		switch {
		case !typed || f.Solved:
		case !replayed && q.Measured:
			d.Inputs[f.Param.Key] = ""
		case replayed && strings.TrimSpace(text) == "":
			d.Inputs[f.Param.Key] = firstText(q)
		}
	}
	for _, key := range slices.Sorted(maps.Keys(measured)) {
		d = d.Set(key, measured[key])
	}
	return d
}

// measuredTraffic returns the texts that state what the design's trace supplies, if that has been read.
func (d Design) measuredTraffic() map[string]string {
	const digits = 6
	v, _ := d.read(Modelling)
	if v.Problem == nil || v.Trace() == nil {
		return nil
	}
	texts := map[string]string{}
	if measurer, ok := v.Problem.Evaluator.(model.Measurer); ok && v.Validate() == nil {
		texts = byName(measurer.Measure(v))
	}
	for _, q := range v.InUse() {
		if x := v.Number(q.Key); q.Measured && !v.Given(q.Key) && q.InRange(x) {
			texts[q.Key.String()] = q.Text(x, digits)
		}
	}
	return texts
}

// tracePath returns the file of the design's trace, or "" if it has none or the built-in one.
func (d Design) tracePath() string {
	if path := strings.TrimSpace(d.Inputs[traceKey]); d.Replays() && path != meaning.Sample {
		return path
	}
	return ""
}

// SavedIn returns the design as a study in a folder holds it. Its tables are [Design.Embedded]. Its
// trace is named relative to the folder, with a digest by which a change to the file is noticed.
func (d Design) SavedIn(folder string) Design {
	d = d.Embedded()
	path := d.tracePath()
	if path == "" {
		return d
	}
	if digest := inputs.DigestToSave(context.Background(), path, strings.TrimSpace(d.Inputs[traceDigestKey])); digest != "" {
		d.Inputs[traceDigestKey] = digest
	}
	// On another drive there is no relative path.
	path = filepath.Join(realFolder(filepath.Dir(path)), filepath.Base(path))
	if relative, err := filepath.Rel(realFolder(folder), path); err == nil {
		path = filepath.ToSlash(relative)
	}
	if path == meaning.Sample {
		path = "./" + path
	}
	d.Inputs[traceKey] = path
	return d
}

// LoadedFrom returns a design of a study in a folder with its trace named in full, whether or not the file is there.
func (d Design) LoadedFrom(folder string) Design {
	if path := d.tracePath(); path != "" && !filepath.IsAbs(path) {
		d = d.Clone()
		d.Inputs[traceKey] = filepath.Join(realFolder(folder), filepath.FromSlash(path))
	}
	return d
}

// realFolder resolves a folder as far as it can, since ".." leads elsewhere from a link than from its target.
func realFolder(folder string) string {
	if absolute, err := filepath.Abs(folder); err == nil {
		folder = absolute
	}
	if resolved, err := filepath.EvalSymlinks(folder); err == nil {
		return resolved
	}
	return folder
}
