package app

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"optidim/dimensioning"
	"optidim/dimensioning/quantity"
	"optidim/widgets"
)

// tableEdit is what the grid of a Table parameter edits.
type tableEdit struct {
	param *dimensioning.Param
	loads []float64               // of the rows, if they share any out
	check func(text string) error // of all the inputs, with the table
	apply func(text string)
	load  func(applied func()) // takes the table from a file instead; may be nil
}

// rowsOf returns the rows with which a grid starts.
func rowsOf(q *dimensioning.Param, text string) [][]float64 {
	rows, err := q.Rows(text)
	if err != nil || rows == nil {
		rows, _ = q.Rows(q.Start) // without one, the grid starts empty
	}
	return rows
}

// editTable opens the grid of one of the selected design's tables, such as a routing matrix.
func (p *formPane) editTable(q *dimensioning.Param, text string) { p.editRows(q, rowsOf(q, text)) }

func (p *formPane) editRows(q *dimensioning.Param, rows [][]float64) {
	d := p.doc.Design()
	if a := p.solver.current(); a != nil && a.Status == dimensioning.Met {
		d = a.Fixed()
	}
	p.dialogs.editTable(rows, tableEdit{
		param: q, loads: d.RowLoads(q.Key),
		check: func(text string) error { return p.doc.Design().Set(q.Key, text).Check() },
		apply: func(text string) { p.doc.EditDesign("", func(d *dimensioning.Design) { *d = d.Set(q.Key, text) }) },
		load:  func(applied func()) { p.onLoadTable(q, applied) },
	})
}

func (d *dialogs) editTable(rows [][]float64, edit tableEdit) {
	q, g := edit.param, edit.param.Grid
	editor := widgets.NewMatrixEditor(widgets.MatrixOptions{
		Square: g.Square, RowLabel: g.RowLabel, ColumnLabel: g.ColumnLabel, Columns: g.Columns, RowSum: g.RowSum, RowLoads: edit.loads,
		Read: dimensioning.PastedRows,
	})
	if rows != nil {
		editor.SetRows(rows)
	}
	body := widgets.Column(editor, widgets.NewParagraph(q.Help, widgets.Muted), editor)
	if g.Presets != nil {
		body.Add(d.presetControls(g.Presets, editor))
	}
	m := d.newModal(q.Label, body)
	tools := container.NewHBox()
	if edit.load != nil {
		tools.Add(widgets.NewButton("Load…", theme.FolderOpenIcon(), func() { edit.load(m.close) }))
	}
	tools.Add(widgets.NewButton("Paste", theme.ContentPasteIcon(), editor.Paste))
	m.tools = tools
	// The dialog grows with its table, as far as the window allows.
	around, least := fyne.NewSize(30, 180), fyne.NewSize(720, 420)
	size := func() fyne.Size { return editor.FullSize().Add(around).Max(least) }
	editor.OnResized = func() { m.grow(size()) }
	m.show(size(), editor.Cells(), m.cancelButton(), mainButton("Apply", func() {
		rows, err := editor.Rows()
		if err != nil {
			editor.Refuse(err.Error())
			return
		}
		text := dimensioning.RowsText(rows)
		for _, fault := range dimensioning.Faults(edit.check(text)) {
			if fault.Key == q.Key {
				editor.Refuse(fault.Message)
				return
			}
		}
		m.close()
		edit.apply(text)
	}))
}

// presetControls fills the editor, at the size that it has, with a ready-made table.
func (d *dialogs) presetControls(presets []dimensioning.Preset, editor *widgets.MatrixEditor) fyne.CanvasObject {
	controls := widgets.Flow()
	for i, preset := range presets {
		var params []*dimensioning.Param
		if preset.Setting != "" {
			params = append(params, &dimensioning.Param{
				Key: "setting", Label: preset.Setting, Help: "Used by " + preset.Label + ".", Max: preset.Max, Default: quantity.Text(preset.Start, quantity.Number, 6),
			})
		}
		options := newOptionFields(d.status, map[string]string{}, nil, params...)
		group := container.NewHBox(widgets.NewButton(preset.Label, nil, func() {
			if read, err := options.numbers(); err != nil {
				editor.Refuse(err.Error())
			} else {
				editor.SetRows(preset.Fill(editor.RowCount(), read["setting"]))
			}
		}), options.form.Content)
		if i == 0 {
			group = labelled("Fill with", group)
		}
		controls.Add(group)
	}
	return controls
}
