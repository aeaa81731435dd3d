// Package widgets holds the Fyne widgets of the window: the parameter form, the
// answer, the chart view and the tables. None of them knows a model by name.
package widgets
