package dimensioning

import (
	"bufio"
	"context"
	"io"
	"math/rand/v2"

	"optidim/dimensioning/internal/parallel"
	"optidim/dimensioning/internal/words"
)

const maxGenerated = 1_000_000_000

// Generate streams count rows of the design's traffic to w as CSV. A seed
// always gives the same trace. Unknowns are solved first.
func Generate(ctx context.Context, d Design, seed uint64, count int, w io.Writer) (err error) {
	defer parallel.Recover(&err)
	if d.Replays() {
		return badInput(traceKey, "is already the design's traffic; leave it out to generate another from the model")
	}
	d, _, err = d.withoutUnknowns(ctx)
	if err != nil {
		return err
	}
	j, err := d.job(ctx, Generation)
	switch {
	case j.Problem != nil && j.Problem.Generate == nil:
		return badInput("model", "%s generates no trace", j.Problem.Key)
	case err != nil:
		return err
	case count < 1 || count > maxGenerated:
		return badInput("count", "takes a whole number from 1 to %d", maxGenerated)
	}
	buffered := bufio.NewWriterSize(w, 1<<16)
	if err := j.Problem.Generate(ctx, j.Values, rand.NewPCG(seed, ^seed), count, buffered); err != nil {
		return err
	}
	return buffered.Flush()
}

// withoutUnknowns returns the design as it would be built, with its answer if it
// had to be solved for that.
func (d Design) withoutUnknowns(ctx context.Context) (Design, *Answer, error) {
	if len(d.SolveFor) == 0 {
		return d, nil, nil
	}
	a, err := Solve(ctx, d)
	if err != nil {
		return d, nil, err
	}
	if !a.outcome.Sized() {
		e := badInput("target", "%s, so there is no design to run", words.InSentence(a.Headline))
		e.Unreachable = a.Status == Unreachable
		return d, nil, e
	}
	return a.Fixed(), a, nil
}
