package trace

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/parallel"
	"optidim/dimensioning/internal/search"
	"optidim/dimensioning/quantity"
)

const (
	// memoryStride is how many steps of a Memory lie between the values that are tried first. It is a power of two.
	memoryStride = 16

	// memoryCost is what the longest Memory adds to the distance of a fit. Of two that are about as near,
	// the shorter then wins, so that the chance losses at the end of a trace do not decide the extrapolation.
	memoryCost = 0.3

	// nearEnough is a distance that chance alone gives: 5% in the lines, on average and at most. Nearer is no better.
	nearEnough = 0.1

	// tooFar is a ratio of lines at which a fit has paid too much for the rarest losses of a trace.
	tooFar = 2
)

// closeness compares the lines of a model with those of the trace, over the losses that it must cover.
type closeness struct {
	least, most float64 // the ratios of the lines, with the direct path counted as one

	// distance adds the logarithm of the most to the mean size of those at all the losses that are believed.
	distance float64
}

// cover is some values of a Family that lose at least what the evidence demands.
type cover struct {
	candidate
	closeness
	memory, strength int
}

// margin is the logarithm of the least factor by which a model loses more than is demanded.
func (c contest) margin(ctx context.Context, m candidate, e evidence) (float64, error) {
	demands := e.demands()
	if demands.lines == nil {
		return math.Inf(1), nil
	}
	losses, err := c.curve(ctx, m, demands.lines)
	margin := math.Inf(1)
	for i, loss := range losses {
		margin = min(margin, math.Log(loss/demands.losses[i]))
	}
	return margin, err
}

// closenessOf needs some losses that are believed.
func (c contest) closenessOf(ctx context.Context, m candidate, e evidence) (closeness, error) {
	const farthest = 2 // times the trace's lines, from where the model's curve is taken to be straight
	last := min(farthest*slices.Max(e.believed.lines), c.problem.Param(c.Lines).Max)
	modelled := curve{lines: append([]float64{0}, depthsTo(last, depthsTried)...)}
	var err error
	modelled.losses, err = c.curve(ctx, m, modelled.lines)
	if err != nil {
		return closeness{}, err
	}
	near := closeness{least: math.Inf(1)}
	for i, loss := range e.believed.losses {
		ratio := (modelled.linesFor(loss) + 1) / (e.believed.lines[i] + 1)
		near.distance += math.Abs(math.Log(ratio)) / float64(len(e.believed.losses))
		if loss <= e.ceiling {
			near.least, near.most = min(near.least, ratio), max(near.most, ratio)
		}
	}
	near.distance += math.Log(near.most)
	return near, nil
}

// with returns the candidate with a step of a dial, or as it is if the dial has no key.
func (m candidate) with(d Dial, step int) candidate {
	if d.Key == (model.Key{}) {
		return m
	}
	x := d.Value(step)
	m.job.Values = m.job.Values.With(d.Key, x)
	m.inputs = m.inputs.With(Inputs{d.Key: quantity.Text(x, quantity.Number, 10)})
	return m
}

// variants returns the plain model with each choice of the family's Variant.
func (c contest) variants(plain candidate) []candidate {
	plain.name = c.Bursty.Name
	key := c.Bursty.Variant
	if key == (model.Key{}) {
		return []candidate{plain}
	}
	var all []candidate
	for _, choice := range c.problem.Param(key).ChoiceKeys() {
		m := plain
		m.job.Values, m.inputs = m.job.Values.WithChoice(key, choice), m.inputs.With(Inputs{key: choice})
		all = append(all, m)
	}
	return all
}

// nearestCover returns the values of the bursty model that lie nearest above the trace, or nil if none lie above it.
func (c contest) nearestCover(ctx context.Context, plain candidate, e evidence) (*cover, error) {
	variants := c.variants(plain)
	if err := variants[0].with(c.Bursty.Strength, 0).job.Values.Validate(); err != nil {
		return nil, err
	}
	if c.Bursty.Capped {
		most, err := c.loss(ctx, plain, 0)
		if err != nil || most <= slices.Max(e.demands().losses) {
			return nil, err
		}
	}
	found, err := c.bestVariant(ctx, variants, e)
	if err != nil || found != nil && found.most <= tooFar || e.rare.lines == nil {
		return found, err
	}
	e.rareShare = 0
	nearer, err := c.bestVariant(ctx, variants, e)
	return slices.MinFunc([]*cover{found, nearer}, c.byDistance), err
}

func (c contest) bestVariant(ctx context.Context, variants []candidate, e evidence) (*cover, error) {
	covers := make([]*cover, len(variants))
	err := parallel.Each(ctx, len(variants), func(ctx context.Context, i int) (err error) {
		covers[i], err = c.bestMemory(ctx, variants[i], e)
		return err
	})
	return slices.MinFunc(covers, c.byDistance), err
}

// byDistance puts nil last.
func (c contest) byDistance(a, b *cover) int {
	switch {
	case a == nil && b == nil:
		return 0
	case a == nil:
		return 1
	case b == nil:
		return -1
	}
	perStep := memoryCost / float64(c.Bursty.Memory.Last+1)
	cost := func(m *cover) float64 { return max(m.distance, nearEnough) + perStep*float64(m.memory) }
	return cmp.Or(cmp.Compare(cost(a), cost(b)), cmp.Compare(a.distance, b.distance))
}

// bestMemory scans the Memory, each value with the least Strength that covers, and closes in on the nearest.
func (c contest) bestMemory(ctx context.Context, m candidate, e evidence) (best *cover, err error) {
	last, guess := c.Bursty.Memory.Last, c.Bursty.Strength.Last
	if last == 0 {
		guess = 0
	}
	try := func(memory int) {
		if err != nil || memory < 0 || memory > last {
			return
		}
		var found *cover
		found, err = c.weakestCover(ctx, m, e, memory, guess)
		if found != nil {
			guess = found.strength
		}
		if c.byDistance(found, best) < 0 {
			best = found
		}
	}
	for memory := 0; memory < last; memory += memoryStride {
		try(memory)
	}
	try(last)
	for stride := memoryStride / 2; stride > 0 && best != nil; stride /= 2 {
		around := best.memory
		guess = best.strength
		try(around - stride)
		try(around + stride)
	}
	return best, err
}

// weakestCover returns the least Strength that covers at some Memory, or nil.
func (c contest) weakestCover(ctx context.Context, m candidate, e evidence, memory, guess int) (*cover, error) {
	strength := c.Bursty.Strength
	m = m.with(c.Bursty.Memory, memory)
	b, err := search.Crossing(search.Range{Hi: float64(strength.Last), Guess: float64(guess), Whole: true}, func(step float64) (float64, error) {
		return c.margin(ctx, m.with(strength, int(step)), e)
	})
	if err != nil || math.IsNaN(b.Above) {
		return nil, err
	}
	found := &cover{candidate: m.with(strength, int(b.Above)), memory: memory, strength: int(b.Above)}
	found.closeness, err = c.closenessOf(ctx, found.candidate, e)
	return found, err
}

// inWords writes "1 to 1.8 times the trace's lines".
func (near closeness) inWords() string {
	const many = 100
	times := func(ratio float64) string {
		if ratio > many {
			return fmt.Sprint("over ", many)
		}
		return rough(ratio)
	}
	switch least, most := times(near.least), times(near.most); {
	case least != most:
		return least + " to " + most + " times the trace's lines"
	case least != "1":
		return least + " times the trace's lines"
	}
	return "as many lines as the trace"
}

func rough(x float64) string { return quantity.FormatDigits(x, quantity.Number, 2) }
