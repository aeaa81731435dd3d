package dimensioning

import (
	"cmp"
	"context"
	"path/filepath"
	"strings"

	"optidim/dimensioning/internal/meaning"
	"optidim/dimensioning/internal/model"
)

var traceKey, traceDigestKey = model.TraceKey.String(), model.TraceDigest.String()

// Replays reports whether the design takes its traffic from a measured trace.
func (d Design) Replays() bool {
	p, err := Lookup(d.Model)
	return err == nil && p.declared.Replay != nil && strings.TrimSpace(d.Inputs[traceKey]) != ""
}

// AccuracyLabel names the answer's accuracy for a reader. A replay counts as Simulated, and is called "replayed".
func (a *Answer) AccuracyLabel() string {
	if a.job.Values.Replays() {
		return "replayed"
	}
	return a.Accuracy.String()
}

// readTrace reads the design's trace while the context lasts. Any fault is left for the check of the design.
func (d Design) readTrace(ctx context.Context) error {
	if d.Replays() {
		v, _ := d.read(Modelling)
		_ = v.ReadTrace(ctx)
	}
	return ctx.Err()
}

// withTrace gives the design another trace, or none. The first trace takes over the inputs
// that it can supply, such as the load, and they start afresh without one. It changes the maps of d.
func (d Design) withTrace(text string) Design {
	before := d.Fields(Modelling)
	replayed := d.Replays()
	delete(d.Inputs, traceDigestKey)
	if d.Inputs[traceKey] = text; d.Replays() == replayed {
		return d
	}
	v, _ := d.read(Modelling)
	for _, f := range before {
		q := v.Problem.FindParam(f.Param.Key)
		switch text, typed := d.Inputs[f.Param.Key]; {
		case !typed || f.Solved:
		case !replayed && q.Implied != nil:
			d.Inputs[f.Param.Key] = ""
		case replayed && strings.TrimSpace(text) == "":
			d.Inputs[f.Param.Key] = firstText(q)
		}
	}
	return d
}

// tracePath returns the file of the design's trace, or "" if it has none or the built-in one.
func (d Design) tracePath() string {
	if path := strings.TrimSpace(d.Inputs[traceKey]); d.Replays() && path != meaning.Sample {
		return path
	}
	return ""
}

// traceDigest identifies what the design's trace holds now. It is empty without a file to read.
func (d Design) traceDigest() string {
	if !d.Replays() {
		return ""
	}
	v, _ := d.read(Modelling)
	if r := v.Get(model.TraceKey).Recording; r != nil {
		return r.Digest()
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
	if digest := cmp.Or(d.Inputs[traceDigestKey], d.traceDigest()); digest != "" {
		d.Inputs[traceDigestKey] = digest
	}
	// On another drive there is no relative path.
	path = filepath.Join(realFolder(filepath.Dir(path)), filepath.Base(path))
	if relative, err := filepath.Rel(realFolder(folder), path); err == nil {
		path = filepath.ToSlash(relative)
	}
	if d.Inputs[traceKey] = path; path == meaning.Sample {
		d.Inputs[traceKey] = "./" + path
	}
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
