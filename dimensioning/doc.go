// Package dimensioning inverts the models: it finds the hardware or the traffic
// that meets a target, and says why.
//
// A [Design] holds what a user typed. [Solve] turns it into an [Answer], from
// which come the charts, the trade-off map, the layout and the bill of
// materials. [Sweep] draws a chart without solving first, [Comparer] sets
// designs side by side, [Verify] simulates one and [Generate] writes a trace.
//
// [Problems] lists the models, and [Lookup] finds one by its key. The Params of a [Problem]
// are the keys of a design's Inputs, its Unknowns those of SolveFor, and its Results that
// take a Target those of Targets; the example of [Lookup] prints them. This package,
// the window, the commands and the study file know no model by name.
//
// # Names that serve only the window
//
// A program that sizes designs has no use for these. They lay out and edit a form: [Field],
// [Grid], [Preset], [FileReading], [PastedRows], [NameDesigns], [Design.Fields], [Design.Mark],
// [Design.Unmark], [Design.Restate], [Design.RowLoads], [Design.SetFile], [Design.SameQuestion],
// [Param.BareUnit], [Param.Complete], [Param.FileParams], [Param.ReadFile], [Answer.Link],
// [Answer.Picked], [Answer.Controls], [TraceParams], [VerifyParams] and [SimulationParams].
//
// Text that is meant for the window avoids ≤ ≥ − ≈ ∞ and →, which its font lacks.
package dimensioning
