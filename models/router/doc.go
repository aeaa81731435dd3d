// Package router computes the loss and delay of a slotted WDM packet router
// with output buffers of fibre delay lines, after chapters 3 and 4 of
// Constantino Prado, "Optical router model under correlated and non-uniform traffic".
//
// An output with n wavelengths and b delay lines has B = n·b waiting positions.
// With A arrivals in a slot its queue becomes
//
//	q′ = min(max(q + A − n, 0), B),  and  loss = E[(q + A − n − B)⁺] / E[A].
//
// A is the number of active sources: independent from slot to slot, or a Markov
// chain of on-off sources. A value of A is called a phase, a value of q a level.
//
// Where the sources differ, that count alone is the thesis's approximation. After
// [Output.Unaggregated] a phase counts the active sources of each kind.
//
// A [Switch] describes the router and yields an [Output] for each fibre, which
// does the computing. It estimates the work of two methods and takes the cheaper:
// one censors the levels from the bottom up and gives every depth in one pass, the
// other sweeps up and down the levels of one depth until the flows converge.
// Unlike sources of too many kinds for either are projected on a smaller chain.
//
// A [Simulation] measures the same by running the switch, and a [Sampler] measures rare losses.
package router
