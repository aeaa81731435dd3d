package node

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"

	"optidim/models/fdl"
	"optidim/models/splitting"
)

// The places in a tally.
const (
	lossAt = iota
	noWavelengthAt
	noConverterAt
	utilizationAt
	delayAt
	tallySize
)

// measured is a simulated result and its relative standard error.
type measured struct{ value, err float64 }

// agrees wants a value within four standard errors, of at most 10%.
func (m measured) agrees(want float64) bool {
	return m.err < 0.1 && math.Abs(math.Log(m.value/want)) < 4*m.err
}

// simulate runs by splitting, or plainly where losses are common, until the loss has a relative
// standard error or each replication has had so many strides of about a millisecond.
func simulate(t testing.TB, n Node, wantErr float64, mostStrides int) (results [tallySize]measured) {
	t.Helper()
	sim, err := NewSimulator(n)
	guess, guessErr := n.Guess(t.Context())
	if err := errors.Join(err, guessErr); err != nil {
		t.Fatal(err)
	}
	var causes []splitting.Cause
	for _, c := range sim.Causes() {
		warmUp, _ := sim.Pace(c)
		start := func(src *rand.PCG) splitting.State { return sim.Start(src, c) }
		causes = append(causes, splitting.Cause{System: splitting.System{Start: start, Results: tallySize, WarmUp: warmUp}, Part: int(c)})
	}
	if guess.NoConverter > guess.NoWavelength && len(causes) == 2 {
		causes[0], causes[1] = causes[1], causes[0]
	}
	plan, err := splitting.PilotCauses(t.Context(), causes, lossAt, []int{lossAt}, 1)
	warmUp, stride := sim.Pace(Neither)
	start := func(src *rand.PCG) func(int, []splitting.Ratio) {
		state := sim.Start(src, Neither)
		return func(steps int, tally []splitting.Ratio) {
			for range steps {
				state.Step(1, tally)
			}
		}
	}
	if err == nil {
		_, stride = sim.Pace(Cause(causes[0].Part))
		warmUp, start = plan.WarmUp(), func(src *rand.PCG) func(int, []splitting.Ratio) { return plan.Start(src).Advance }
	} else if !errors.Is(err, splitting.ErrCommon) {
		t.Fatalf("%+v: %v", n, err)
	}

	const replications, fewestStrides = 20, 4
	var runs [replications]func(int, []splitting.Ratio)
	var tallies [replications][tallySize]splitting.Ratio
	for i := range runs {
		runs[i] = start(rand.NewPCG(uint64(i), 7))
		runs[i](warmUp, make([]splitting.Ratio, tallySize))
	}
	for done, strides := 0, fewestStrides; done < mostStrides && (done == 0 || !(results[lossAt].err <= wantErr)); done, strides = done+strides, (done+strides)/2 {
		for i, run := range runs {
			run(strides*stride, tallies[i][:])
		}
		for k := range results {
			var sum splitting.Ratio
			for _, tally := range tallies {
				sum.Add(tally[k].Part, tally[k].Whole)
			}
			var residuals []float64
			for _, tally := range tallies {
				residuals = append(residuals, replications*(tally[k].Part/sum.Part-tally[k].Whole/sum.Whole))
			}
			results[k] = measured{sum.Part / sum.Whole, stat.StdErr(stat.StdDev(residuals, nil), replications)}
		}
	}
	return results
}

func TestSplittingFindsBothCausesOfARareLoss(t *testing.T) {
	for _, n := range []Node{
		{Fibers: 1, Wavelengths: 32, Converters: 22, Erlangs: 8.6},
		{Fibers: 4, Wavelengths: 24, Converters: 17, Erlangs: 2.4, Arrivals: bursts(t, 4, 0.5), PerFiber: true},
	} {
		want := evaluate(t, n)
		if want.Loss > 1e-8 || min(want.NoWavelength, want.NoConverter) < 0.1*want.Loss {
			t.Fatalf("%+v is no test of both causes: %+v", n, want)
		}
		got := simulate(t, n, 0.03, 100)
		for k, x := range []float64{want.Loss, want.NoWavelength, want.NoConverter, want.Utilization} {
			if !got[k].agrees(x) {
				t.Errorf("%+v: result %d is %+v, want %g", n, k, got[k], x)
			}
		}
	}
}

func TestASharedPoolAgreesWithItsExactChain(t *testing.T) {
	n := Node{Fibers: 2, Wavelengths: 4, Converters: 3, Erlangs: 0.6, Arrivals: bursts(t, 3, 0.6)}
	want, _ := dense(n)
	if got := simulate(t, n, 0.02, 100); !got[noWavelengthAt].agrees(want.NoWavelength) || !got[noConverterAt].agrees(want.NoConverter) {
		t.Errorf("simulated %+v, want %+v", got, want)
	}
}

func TestWithoutConvertersEachWavelengthIsAnFDLBuffer(t *testing.T) {
	for _, n := range []Node{
		{Fibers: 2, Wavelengths: 2, Erlangs: 1.4, Lines: 3, Granularity: 1, Packet: 2, PreferConversion: true},
		{Fibers: 1, Wavelengths: 2, Erlangs: 0.7, Lines: 24, Granularity: 1, Packet: 1},
	} {
		want, err := fdl.Buffer{Load: n.load(), Packet: n.Packet, Lines: n.Lines, Granularity: n.Granularity}.Evaluate(t.Context(), fdl.Exact)
		formula, got := evaluate(t, n), simulate(t, n, 0.04, 100)
		if err != nil || !near(formula.Loss, want.Loss, 1e-12) || !near(formula.MeanDelay, want.MeanDelay, 1e-12) {
			t.Errorf("%+v: the formula gives %+v, want %+v, %v", n, formula, want, err)
		}
		if !got[lossAt].agrees(want.Loss) || !got[noConverterAt].agrees(formula.NoConverter) || !got[delayAt].agrees(want.MeanDelay) {
			t.Errorf("%+v: simulated %+v, want %+v", n, got, formula)
		}
	}
}

func TestWithAmpleConvertersAFibreIsAnFDLBuffer(t *testing.T) {
	n := Node{Fibers: 2, Wavelengths: 4, Erlangs: 2.8, Lines: 3, Granularity: 0.5, Packet: 1, PreferConversion: true}
	n.Converters = n.AmpleConverters()
	other, err := fdl.NewSimulator(n.buffer(n.Wavelengths, n.load()), fdl.Assumptions{}, rand.NewPCG(1, 2))
	if err != nil {
		t.Fatal(err)
	}
	c, got := other.Advance(4_000_000), simulate(t, n, 0.01, 100)
	loss, delay := float64(c.Lost)/float64(c.Offered), c.Delay/float64(c.Offered-c.Lost)
	if !near(got[lossAt].value, loss, 0.04) || !near(got[delayAt].value, delay, 0.02) {
		t.Errorf("simulated %+v, want a loss of %g and a delay of %g", got, loss, delay)
	}

	// At a fine granularity that buffer has an exact formula, however rare its loss.
	n.Lines, n.Granularity, n.Erlangs = 1000, 0.001*6, 1.2
	want, err := n.buffer(n.Wavelengths, n.load()).Evaluate(t.Context(), fdl.Unquantized)
	if got := simulate(t, n, 0.05, 100); err != nil || want.Loss > 1e-8 || !got[lossAt].agrees(want.Loss) {
		t.Errorf("simulated %+v, want %g, %v", got[lossAt], want.Loss, err)
	}
}

// Lines too short to matter set the simulator of horizons against the chain, with converters and bursts.
func TestVanishingLinesLeaveTheChain(t *testing.T) {
	for _, n := range []Node{
		{Fibers: 2, Wavelengths: 3, Converters: 2, Erlangs: 1, Arrivals: bursts(t, 3, 0.6), PreferConversion: true},
		{Fibers: 1, Wavelengths: 20, Converters: 10, Erlangs: 3},
	} {
		want, _ := dense(n)
		n.Lines, n.Granularity, n.Packet = 1, 1/MaxGranularity, 1
		if got := simulate(t, n, 0.04, 100); !got[lossAt].agrees(want.Loss) || !near(got[utilizationAt].value, want.Utilization, 0.05) {
			t.Errorf("%+v: simulated %+v, want %+v", n, got, want)
		}
	}
}

// Erlang's loss system minds only the mean of the lengths, and a wavelength without converters is an FDL buffer.
func TestOtherLengthsAgreeWithTheExactFormulas(t *testing.T) {
	trimodal, fixed := namedLengths["trimodal"], namedLengths["fixed"]
	for _, n := range []Node{
		{Fibers: 1, Wavelengths: 16, Converters: 16, Erlangs: 2, Lengths: trimodal},
		{Fibers: 2, Wavelengths: 3, Erlangs: 1, Lengths: fixed},
		{Fibers: 2, Wavelengths: 4, Erlangs: 1, Lines: 12, Granularity: 3.1, Packet: 1, Lengths: trimodal},
	} {
		want, got := evaluate(t, n), simulate(t, n, 0.04, 100)
		if n.Method() != Exact || !got[lossAt].agrees(want.Loss) || !near(got[delayAt].value, want.MeanDelay, 0.03) {
			t.Errorf("%+v: simulated %+v, want %+v", n, got, want)
		}
	}
}
