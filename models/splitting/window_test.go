package splitting

import (
	"math"
	"math/rand/v2"
	"testing"
)

// tiltedQueue is a queue that tilts by so many times the slope that it is given.
type tiltedQueue struct {
	queue
	zeal float64
}

func (q *tiltedQueue) StepTilted(slope, weight float64, tally []Ratio) (importance, newWeight float64) {
	odds := math.Exp(q.zeal * slope)
	arrival, service := q.load*odds, 1/odds
	weight *= (arrival + service) / (q.load + 1)
	if q.rng.Float64()*(arrival+service) < service {
		return q.serve(), weight * odds
	}
	return q.admit(weight/odds, tally), weight / odds
}

func (q *tiltedQueue) Copy(spare State) State {
	c := Spare[tiltedQueue](spare)
	*c = *q
	return c
}

func (q tiltedQueue) system() System {
	s := q.queue.system()
	startPlain := s.Start
	s.Start = func(src *rand.PCG) State { return &tiltedQueue{*startPlain(src).(*queue), q.zeal} }
	return s
}

func TestAnyTiltIsUnbiasedAndTheRightOneIsPrecise(t *testing.T) {
	q, errs := queue{load: 0.5, places: 30}, map[float64]float64{}
	for _, zeal := range []float64{0, 0.5, 1, 1.4} {
		plan, err := Pilot(t.Context(), tiltedQueue{q, zeal}.system(), []int{0}, 1)
		if err != nil {
			t.Fatal(err)
		}
		errs[zeal] = checkLoss(t, q, plan)
	}
	if errs[1] > errs[0]/2 {
		t.Errorf("the standard errors by zeal are %v", errs)
	}
}

func TestAWindowIsUnbiasedOnAnyLevels(t *testing.T) {
	q := queue{load: 0.4, places: 10}
	checkLoss(t, q, unevenPlan(tiltedQueue{q, 0.5}.system()))
}

// The main path counts only on the ground, so copies must stand in for it from the first step.
func TestAWindowCountsAPathThatStartsAboveTheGround(t *testing.T) {
	system := tiltedQueue{queue{load: 1e9, places: 3, held: 3}, 0}.system()
	run, tally := Plan{system: system, levels: []level{ground, {1, 3, 1.0 / 3}}}.Start(rand.NewPCG(1, 1)), make([]Ratio, 1)
	run.Advance(system.WarmUp+100, tally)
	if want := float64(system.WarmUp + 100); tally[0] != (Ratio{want, want}) {
		t.Errorf("a full queue lost %v", tally[0])
	}
}

func TestAWindowHoldsFewStates(t *testing.T) {
	levels := []level{ground}
	for held := 1.0; held <= 3*mostWaiting; held++ {
		levels = append(levels, level{held, math.Pow(3, held), math.Pow(3, -held)})
	}
	w := newWindow(&tiltedQueue{queue{rng: rand.New(rand.NewPCG(1, 1)), load: 100, places: 1000}, 0}, levels, rand.New(rand.NewPCG(2, 2)))
	most := 0
	for range 10_000 {
		w.step(make([]Ratio, 1))
		most = max(most, len(w.waiting))
	}
	if most != mostWaiting {
		t.Errorf("it held %d", most)
	}
}
