package app

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"optidim/dimensioning"
	"optidim/dimensioning/quantity"
	"optidim/widgets"
)

// editTable opens the grid of a Table parameter, such as a routing matrix.
func (p *formPane) editTable(q *dimensioning.Param, text string) {
	rows, err := q.Rows(text)
	if err != nil || rows == nil {
		rows, _ = q.Rows(q.Start) // without one, the grid starts empty
	}
	p.editRows(q, rows)
}

func (p *formPane) editRows(q *dimensioning.Param, rows [][]float64) {
	g, d := q.Grid, p.doc.Design()
	if a := p.solver.current(); a != nil && a.Status == dimensioning.Met {
		d = a.Fixed()
	}
	editor := widgets.NewMatrixEditor(widgets.MatrixOptions{
		Square: g.Square, RowLabel: g.RowLabel, ColumnLabel: g.ColumnLabel, Columns: g.Columns, RowSum: g.RowSum, RowLoads: d.RowLoads(q.Key),
		Read: dimensioning.PastedRows,
	})
	if rows != nil {
		editor.SetRows(rows)
	}
	body := widgets.Column(editor, widgets.NewParagraph(q.Help, widgets.Muted), editor)
	if g.Presets != nil {
		body.Add(p.presetControls(g.Presets, editor))
	}
	m := p.dialogs.newModal(q.Label, body)
	m.tools = container.NewHBox(
		widgets.NewButton("Load…", theme.FolderOpenIcon(), func() { p.onLoadTable(q, m.close) }),
		widgets.NewButton("Paste", theme.ContentPasteIcon(), editor.Paste))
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
		for _, fault := range dimensioning.Faults(p.doc.Design().Set(q.Key, text).Check()) {
			if fault.Key == q.Key {
				editor.Refuse(fault.Message)
				return
			}
		}
		m.close()
		p.doc.EditDesign("", func(d *dimensioning.Design) { *d = d.Set(q.Key, text) })
	}))
}

// presetControls fills the editor, at the size that it has, with a ready-made table.
func (p *formPane) presetControls(presets []dimensioning.Preset, editor *widgets.MatrixEditor) fyne.CanvasObject {
	controls := widgets.Flow()
	for i, preset := range presets {
		var params []*dimensioning.Param
		if preset.Setting != "" {
			params = append(params, &dimensioning.Param{
				Key: "setting", Label: preset.Setting, Help: "Used by " + preset.Label + ".", Max: preset.Max, Default: quantity.Text(preset.Start, quantity.Number, 6),
			})
		}
		options := newOptionFields(p.status, map[string]string{}, nil, params...)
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
