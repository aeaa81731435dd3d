package app

import (
	"strings"

	"optidim/dimensioning"
	"optidim/widgets"
)

// explain words an error for the window: a line for each refused input, under
// the label that its field has here and not its key. Others lists the fields
// that are not the selected design's.
func (w *window) explain(err error, others ...*dimensioning.Param) string {
	faults := dimensioning.Faults(err)
	if faults == nil {
		return widgets.Sentence(err.Error())
	}
	labels := map[string]string{}
	if p := w.problem(); p != nil {
		for _, q := range p.Params {
			labels[q.Key] = q.Label
		}
		for _, r := range p.Results {
			labels[dimensioning.TargetKey(r.Key)] = r.Label + " target"
		}
	}
	for _, q := range others {
		labels[q.Key] = q.Label
	}
	lines := make([]string, len(faults))
	for i, f := range faults {
		if lines[i] = widgets.Sentence(f.Error()); labels[f.Key] != "" {
			lines[i] = widgets.Sentence(labels[f.Key] + ": " + f.Message)
		}
	}
	return strings.Join(lines, "\n")
}
