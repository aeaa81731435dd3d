package splitting

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"gonum.org/v1/gonum/stat"
)

// queue is an M/M/1/K queue, seen at its arrivals and at the ticks of its server.
type queue struct {
	rng          *rand.Rand
	load         float64
	held, places int
	most         int // if positive, it quietly holds no more than this, and so loses nothing
}

func (q *queue) Step(weight float64, tally []Ratio) float64 {
	if q.rng.Float64()*(1+q.load) < 1 {
		return q.serve()
	}
	return q.admit(weight, tally)
}

func (q *queue) serve() (importance float64) {
	q.held = max(q.held-1, 0)
	return float64(q.held)
}

func (q *queue) admit(weight float64, tally []Ratio) (importance float64) {
	tally[0].Whole += weight
	if q.held == q.places {
		tally[0].Part += weight
	} else if q.most == 0 || q.held < q.most {
		q.held++
	}
	return float64(q.held)
}

func (q *queue) Copy(spare State) State {
	c := Spare[queue](spare)
	*c = *q
	return c
}

func (q queue) system() System {
	return System{Results: 1, WarmUp: 1000, Start: func(src *rand.PCG) State {
		fresh := q
		fresh.rng = rand.New(src)
		return &fresh
	}}
}

func (q queue) loss() float64 {
	full := math.Pow(q.load, float64(q.places))
	return (1 - q.load) * full / (1 - full*q.load)
}

// checkLoss runs a plan, and wants the queue's loss within four standard errors of at most 8%. It returns that error.
func checkLoss(t *testing.T, q queue, plan Plan) float64 {
	t.Helper()
	losses := make([]float64, 20)
	for i := range losses {
		run, tally := plan.Start(rand.NewPCG(uint64(i), 1)), make([]Ratio, 1)
		run.Advance(plan.WarmUp(), tally)
		clear(tally)
		run.Advance(100_000, tally)
		losses[i] = tally[0].Part / tally[0].Whole / q.loss()
	}
	mean, deviation := stat.MeanStdDev(losses, nil)
	err := stat.StdErr(deviation, float64(len(losses)))
	if !(err < 0.08 && math.Abs(mean-1) < 4*err) {
		t.Errorf("%+v: measured %.3f ± %.3f of %g", q, mean, err, q.loss())
	}
	return err
}

func TestFindsTheLossOfAQueue(t *testing.T) {
	for _, q := range []queue{{load: 0.5, places: 30}, {load: 0.01, places: 6}} {
		plan, err := Pilot(t.Context(), q.system(), []int{0}, 1)
		if err != nil {
			t.Fatal(err)
		}
		checkLoss(t, q, plan)
		if again, _ := Pilot(t.Context(), q.system(), []int{0}, 1); !reflect.DeepEqual(again.levels, plan.levels) {
			t.Errorf("%+v: one seed gave two plans", q)
		}
	}
}

// unevenPlan has several thresholds that are passed in one step, and no boost that is a whole multiple of the last.
func unevenPlan(s System) Plan {
	plan := Plan{system: s, levels: []level{ground}, climb: 1000}
	for _, l := range [][2]float64{{1.2, 1.3}, {1.5, 2.9}, {2, 3.1}, {4.5, 20.5}, {5, 77}, {8, 901}} {
		plan.levels = append(plan.levels, level{l[0], l[1], 1 / l[1]})
	}
	return plan
}

func TestAnyLevelsAreUnbiased(t *testing.T) {
	q := queue{load: 0.4, places: 10}
	checkLoss(t, q, unevenPlan(q.system()))
}

func TestPilotSaysWhyItHasNoPlan(t *testing.T) {
	for want, q := range map[error]queue{
		ErrCommon:     {load: 0.9, places: 5},
		ErrTooRare:    {load: 0.2, places: 60},
		ErrNotReached: {load: 0.5, places: 10, most: 5},
	} {
		if _, err := Pilot(t.Context(), q.system(), []int{0}, 1); !errors.Is(err, want) {
			t.Errorf("%+v: got %v, want %v", q, err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Pilot(ctx, queue{load: 0.5, places: 30}.system(), []int{0}, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled pilot gave %v", err)
	}
}
