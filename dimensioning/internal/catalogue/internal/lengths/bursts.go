package lengths

import (
	"context"
	"math"
	"slices"

	"optidim/dimensioning/internal/catalogue/internal/assembler"
	"optidim/dimensioning/internal/memo"
	"optidim/dimensioning/internal/model"
	"optidim/models/assembly"
	"optidim/models/fdl"
)

// burstShapes keeps the last few shapes, since every point of a chart asks again.
var burstShapes = memo.Cache[assembly.Design, fdl.Lengths]{Capacity: 64}

// ReadAssembler returns the assembler of a design whose lengths are assembled bursts.
func ReadAssembler(v model.Values) (assembly.Design, error) {
	linked := v.Get(Assembler).Linked
	if linked == nil {
		return assembly.Design{}, v.Problem.Param(Assembler).Missing()
	}
	return assembler.Read(*linked), nil
}

// burstLengths returns the shape of the burst sizes of the design's assembler.
func burstLengths(v model.Values) (fdl.Lengths, error) {
	d, err := ReadAssembler(v)
	if err != nil {
		return fdl.Lengths{}, err
	}
	shape, err := burstShapes.Get(context.Background(), d, func() (fdl.Lengths, error) { return fdl.NewLengths(discretise(d.Size())) })
	if err != nil {
		return shape, model.BadInput(Assembler, "%v", err)
	}
	return shape, nil
}

// discretise keeps the padding atom, and puts two Gauss-Legendre nodes in each
// of some bins of the density. That holds the mean and the variance to about six
// digits. The bins stop at the threshold, where the density jumps, and run on
// until the tail is far below any loss of interest.
func discretise(size assembly.Distribution) (sizes, weights []float64) {
	const bins, tail = 160, 1e-24
	floor, padded := size.Atom()
	if padded > 0 {
		sizes, weights = []float64{floor}, []float64{padded}
	}
	from := max(floor, size.Quantile(1e-9))
	to := max(from, size.Quantile(1-1e-6))
	for step := max(to-size.Quantile(1-1e-3), to*1e-9); size.Survival(to) > tail; step *= 1.2 {
		to += step
	}
	// The far tail gets bins of its own, so that it does not widen those that hold the mass.
	edges := []float64{from, min(max(from, size.Quantile(1-1e-4)), to), to}
	if cut := size.Cut(); cut > from && cut < to {
		edges = append(edges, cut)
	}
	slices.Sort(edges)
	for i, lo := range edges[:len(edges)-1] {
		n := bins
		if size.Survival(lo) < 2e-4 {
			n /= 2
		}
		width := (edges[i+1] - lo) / float64(n)
		for k := 0; k < n && width > 0; k++ {
			middle, offset := lo+(float64(k)+0.5)*width, width/math.Sqrt(12)
			for _, x := range [...]float64{middle - offset, middle + offset} {
				sizes, weights = append(sizes, x), append(weights, size.Density(x)*width/2)
			}
		}
	}
	return sizes, weights
}
