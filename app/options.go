package app

import (
	"cmp"
	"errors"

	"optidim/dimensioning"
	"optidim/widgets"
)

// optionFields is an inline form for settings that belong to no design, such as
// a seed or the size of a page.
type optionFields struct {
	form   *widgets.Form
	params []*dimensioning.Param
	texts  map[string]string
}

// newOptionFields edits texts in place, filling in defaults. It calls edited,
// if that is not nil, after each change.
func newOptionFields(status *statusBar, texts map[string]string, edited func(), params ...*dimensioning.Param) *optionFields {
	o := &optionFields{form: widgets.NewInlineForm(), params: params, texts: texts}
	o.form.OnHelp = status.help
	o.form.OnEdit = func(key, text string) {
		texts[key] = text
		if edited != nil {
			edited()
		}
	}
	var fields []widgets.FormField
	for _, q := range params {
		texts[q.Key] = cmp.Or(texts[q.Key], q.Default)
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
		return nil, errors.New(explain(err, nil, o.params...))
	}
	return read, nil
}
