// Package dimensioning inverts the models: it finds the hardware or the traffic
// that meets a target, and says why.
//
// A [Design] holds what a user typed. [Solve] turns it into an [Answer], from
// which come the charts, the trade-off map, the layout and the bill of
// materials. [Sweep] draws a chart without solving first, [Comparer] sets
// designs side by side, [Verify] simulates one and [Generate] writes a trace.
//
// [Problems] lists the models, each with its parameters and results. This package,
// the window, the commands and the study file know no model by name.
//
// Text that is meant for the window avoids ≤ ≥ − ≈ ∞ and →, which its font lacks.
package dimensioning
