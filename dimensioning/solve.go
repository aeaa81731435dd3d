package dimensioning

import (
	"context"

	"optidim/dimensioning/internal/parallel"
	"optidim/dimensioning/internal/solving"
)

// Solve finds the design's unknowns, or evaluates it if it has none. A target
// that cannot be met is an Answer, not an error. See [Faults] for bad input.
func Solve(ctx context.Context, d Design) (_ *Answer, err error) {
	defer parallel.Recover(&err)
	j, err := d.job(ctx, Modelling)
	if err != nil {
		return nil, err
	}
	o, err := j.Solve(ctx, nil)
	if err != nil {
		return nil, err
	}
	if err := solving.Explain(ctx, j, &o); err != nil {
		return nil, err
	}
	a := newAnswer(d, j, o)
	a.quoted, err = quote(ctx, j, o)
	if err != nil {
		return nil, err
	}
	a.addHeadroom(ctx)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return a, nil
}
