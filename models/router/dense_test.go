package router

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"optidim/models/internal/gth"
)

// densePhases builds the phase chain of output j from the definition: one
// source at a time, with nothing dropped.
func densePhases(s Switch, j int) (step [][]float64, n int) {
	n = s.Wavelengths
	if s.NoConversion {
		n = 1
	}
	joint := [][]float64{{1}}
	for i := range s.Ports * n {
		p, beta := s.load(i/n)*s.share(i/n, j), s.burstiness(i/n)
		if p == 0 {
			continue
		}
		table := [2][2]float64{{(1 - p) * (1 - p), p * (1 - p)}, {p * (1 - p), p * p}}
		if beta > 0 {
			table = [2][2]float64{{max(1-p-p/beta, 0), p / beta}, {p / beta, p * (1 - 1/beta)}}
		}
		next := newMatrix(len(joint)+1, len(joint)+1)
		for a, row := range joint {
			for b, weight := range row {
				for k := range 4 {
					next[a+k/2][b+k%2] += weight * table[k/2][k%2]
				}
			}
		}
		joint = next
	}
	for _, row := range joint {
		var sum float64
		for _, weight := range row {
			sum += weight
		}
		for b := range row {
			row[b] /= max(sum, 1e-300)
		}
	}
	return joint, n
}

// dense solves the whole chain of (level, phase) by GTH. It returns the result
// and the law of the level.
func dense(s Switch, j, lines int) (Result, []float64) {
	step, n := densePhases(s, j)
	return denseQueue(step, func(phase int) int { return phase }, n, lines)
}

// denseQueue is dense for any chain of phases, given the sources that are active in each.
func denseQueue(step [][]float64, active func(phase int) int, n, lines int) (Result, []float64) {
	phases, top := len(step), n*lines
	p := newMatrix(phases*(top+1), phases*(top+1))
	for i, row := range p {
		level, a := i/phases, active(i%phases)
		copy(row[min(max(level+a-n, 0), top)*phases:], step[i%phases])
	}
	var offered, lost, waiting float64
	law := make([]float64, top+1)
	pi := make([]float64, len(p))
	gth.Solve(pi, slices.Concat(p...))
	for i, weight := range pi {
		level, a := i/phases, active(i%phases)
		law[level] += weight
		offered += weight * float64(a)
		lost += weight * float64(max(level+a-n-top, 0))
		waiting += weight * float64(level)
	}
	if offered == 0 {
		return Result{Lines: lines}, law
	}
	return Result{Lines: lines, Loss: lost / offered, MeanDelay: waiting / (offered - lost)}, law
}

func near(got, want, tolerance float64) bool {
	return math.Abs(got-want) <= tolerance*math.Abs(want)+1e-270
}

func checkResult(t *testing.T, got, want Result, tolerance float64, about any) {
	t.Helper()
	if got.Lines != want.Lines || !near(got.Loss, want.Loss, tolerance) || !near(got.MeanDelay, want.MeanDelay, tolerance) {
		t.Errorf("%+v:\n got %+v\nwant %+v", about, got, want)
	}
}

type method int

const (
	byLevels method = iota
	bySweeps
)

// force makes the solver choose a method, by making censoring look free or endless.
func (m method) force(s *solver) {
	s.budget.rowCost = math.Inf(-1)
	if m == bySweeps {
		s.budget.rowCost = math.Inf(1)
	}
}

// evaluateBy solves one depth by the given method, without the geometric tail.
func evaluateBy(t *testing.T, m method, o Output, lines int) Result {
	t.Helper()
	sv := newSolver(o)
	m.force(sv)
	r, ok := sv.queue.closedForm(lines)
	if ok {
		return r
	}
	err := sv.solve(t.Context(), []int{lines}, newTruncation(sv.queue, lines), binning{}, func(got tally) bool {
		r = sv.queue.result(got)
		return true
	})
	if err != nil {
		t.Fatalf("%+v at %d lines by method %d: %v", o, lines, m, err)
	}
	return r
}

// randomSwitch draws a valid switch with loads from very light to full.
func randomSwitch(rng *rand.Rand, ports, wavelengths int) Switch {
	for {
		s := Switch{Ports: 1 + rng.IntN(ports), Wavelengths: 1 + rng.IntN(wavelengths), NoConversion: rng.IntN(10) == 0}
		values := 1
		if rng.IntN(3) == 0 {
			values, s.Routing = s.Ports, randomRouting(rng, s.Ports)
		}
		light, bursty := rng.IntN(3) == 0, rng.IntN(5) > 0
		for range values {
			load := min(1, 1.05*rng.Float64())
			if light {
				load = math.Pow(10, -4*rng.Float64())
			}
			s.Load = append(s.Load, load)
			if bursty {
				s.Burstiness = append(s.Burstiness, max(1, math.Pow(40, 1.2*rng.Float64()-0.2)))
			}
		}
		if s.Validate() == nil {
			return s
		}
	}
}

func randomRouting(rng *rand.Rand, ports int) [][]float64 {
	routing := newMatrix(ports, ports)
	for _, row := range routing {
		row[0] = rng.Float64()
		sum := row[0]
		for j := 1; j < ports; j++ {
			row[j] = max(rng.Float64()-0.2, 0)
			sum += row[j]
		}
		for j := range row {
			row[j] /= sum
		}
	}
	return routing
}

func TestBothMethodsAgreeWithDenseGTHToNineDigits(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 1))
	veryLow, truncated := 0, 0
	for range 400 {
		s := randomSwitch(rng, 12, 4)
		j := rng.IntN(s.Ports)
		lines := rng.IntN(2 + 500/(s.Ports*s.Wavelengths*s.Wavelengths+8))
		want, _ := dense(s, j, lines)
		o := s.Output(j)
		for _, m := range []method{byLevels, bySweeps} {
			checkResult(t, evaluateBy(t, m, o, lines), want, 1e-9, []any{s, j, m})
		}
		got, err := o.Evaluate(t.Context(), lines)
		if err != nil {
			t.Fatal(err)
		}
		checkResult(t, got, want, 1e-9, []any{s, j})
		if sv := newSolver(o); want.Loss > 0 && want.Loss < 1e-30 {
			veryLow++
			if newTruncation(sv.queue, lines).highestPhase() < len(sv.queue.marginal)-1 {
				truncated++
			}
		}
	}
	if veryLow < 20 || truncated < 5 {
		t.Errorf("only %d designs below 1e-30, %d of them with dropped phases", veryLow, truncated)
	}
}

func TestOccupancyAgreesWithDenseGTH(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 2))
	for i := range 60 {
		s, lines := randomSwitch(rng, 6, 4), rng.IntN(5)
		if i%10 == 0 { // deep enough to need wide bins
			s, lines = Switch{Ports: 2, Wavelengths: 1, Load: []float64{0.9}, Burstiness: []float64{2 + float64(i)}}, 130+3*i
		}
		_, law := dense(s, 0, lines)
		bins, err := s.Output(0).Occupancy(t.Context(), lines)
		if err != nil || floats.Sum(law[bins[len(bins)-1].To+1:]) > 1e-100 {
			t.Fatalf("%+v at %d lines: %v, %v", s, lines, bins, err)
		}
		for _, bin := range bins {
			var want float64
			for _, p := range law[bin.From : bin.To+1] {
				want += p
			}
			if !near(bin.Probability, want, 1e-8) {
				t.Errorf("%+v at %d lines: got %+v, want %g", s, lines, bin, want)
			}
		}
	}
}
