package app

import (
	"errors"

	"optidim/dimensioning"
	"optidim/widgets"
)

// optionFields is an inline form for settings that belong to no design, such as
// a seed or the size of a page.
type optionFields struct {
	window *window
	form   *widgets.Form
	params []*dimensioning.Param
	texts  map[string]string
}

// newOptionFields edits texts in place, filling in defaults. It calls edited,
// if that is not nil, after each change.
func newOptionFields(w *window, texts map[string]string, edited func(), params ...*dimensioning.Param) *optionFields {
	o := &optionFields{window: w, form: widgets.NewInlineForm(), params: params, texts: texts}
	o.form.OnHelp = w.status.help
	o.form.OnEdit = func(key, text string) {
		texts[key] = text
		if edited != nil {
			edited()
		}
	}
	var fields []widgets.FormField
	for _, q := range params {
		if texts[q.Key] == "" {
			texts[q.Key] = q.Default
		}
		fields = append(fields, widgets.FormField{Field: dimensioning.Field{Param: q}, Text: texts[q.Key]})
	}
	o.form.Display(fields)
	return o
}

// numbers reads the numeric fields by key, and marks those that are refused.
// The error is worded for the window.
func (o *optionFields) numbers() (map[string]float64, error) {
	read := map[string]float64{}
	var errs []error
	for _, q := range o.params {
		if q.Shape == dimensioning.Scalar {
			x, err := q.Number(o.texts[q.Key])
			read[q.Key], errs = x, append(errs, err)
		}
	}
	err := errors.Join(errs...)
	o.form.Fault(dimensioning.Faults(err))
	if err != nil {
		return nil, errors.New(o.window.explain(err, o.params...))
	}
	return read, nil
}
