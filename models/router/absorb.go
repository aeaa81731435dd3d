package router

import (
	"context"
	"errors"

	"gonum.org/v1/gonum/floats"
)

// errNoExit reports states that the chain leaves too rarely for a float64.
var errNoExit = errors.New("the traffic is too extreme for the range of a float")

// absorb follows a chain until it leaves a set of k = len(rows) states.
//
// Each row holds a state's probabilities of moving to the k states, then up to
// column exits those of leaving by each exit, and then rewards for the step. On
// return the columns from k on hold the law of the exit taken and the rewards
// gathered until then. As in GTH elimination, each pivot is the sum of the ways
// out of a state, so nothing is subtracted.
func absorb(ctx context.Context, rows [][]float64, exits int) error {
	for i, pivot := range rows {
		if len(rows) > 16 && ctx.Err() != nil { // a smaller set takes microseconds
			return ctx.Err()
		}
		leave := floats.Sum(pivot[i+1 : exits])
		if leave < tiny {
			return errNoExit
		}
		floats.Scale(1/leave, pivot[i+1:])
		for j, row := range rows {
			if j != i && row[i] > tiny {
				floats.AddScaled(row[i+1:], row[i], pivot[i+1:])
			}
		}
	}
	for _, row := range rows {
		if slots := row[exits]; !(slots < 1/tiny) {
			return errNoExit
		}
	}
	return nil
}
