// Package fdl computes the loss of a feed-forward fibre delay line buffer.
//
// Packets arrive at an output as a Poisson process, in bursts of two-stage gaps,
// or as a Bernoulli process in slotted time.
// The buffer offers the delays 0 = a₀ < a₁ < … < a_N. A packet
// takes the shortest delay that puts it behind every packet accepted before it,
// and is lost if even τ = a_N is too short. Rounding a wait up to a delay on
// offer leaves a void on the output, so the buffer behaves as if it carried more
// than its load: the equivalent load.
//
// Times may be in any unit, as long as it is the same throughout.
//
// Equation numbers refer to Rogiest, Laevens, Wittevrongel and Bruneel,
// "Heuristic performance model of optical buffers for variable length packets".
package fdl
