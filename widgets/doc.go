// Package widgets holds the Fyne widgets of the window: the parameter form, the
// answer, the chart view and the tables. None of them knows a model by name.
//
// Every name here serves only the window, and is exported so that package app can
// build it. To draw a figure in another program, use [optidim/widgets/chart].
package widgets
