package replay

import (
	"context"
	"fmt"
	"math"
	"strconv"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/search"
	"optidim/dimensioning/internal/solving"
	"optidim/dimensioning/internal/words"
)

// Allowed returns the most packets out of so many whose loss meets a target.
func Allowed(target float64, packets int) int {
	n := float64(packets)
	most := math.Round(target * n)
	if most/n > target {
		most--
	}
	return int(most)
}

// Trial says whether a count meets the target, and how many packets it took to tell.
type Trial func(count int) (meets bool, played int, err error)

// mostPlayed bounds, at some seconds, the packets that [Least] plays to prove its answer.
const mostPlayed = 500_000_000

// Least returns the least count from lo to hi that meets, or -1. One more may lose more,
// so it bisects and then tries every count below. Should that take too long, proven
// is the lowest that it tried in this way; otherwise it is lo.
func Least(lo, hi int, try Trial) (least, proven int, err error) {
	b, err := search.Crossing(search.Range{Lo: float64(lo), Hi: float64(hi), Guess: float64(lo), Whole: true}, func(x float64) (float64, error) {
		meets, _, err := try(int(x))
		if meets {
			return math.Inf(1), err
		}
		return math.Inf(-1), err
	})
	if err != nil {
		return -1, lo, err
	}
	least, proven, work := -1, hi, mostPlayed*9/10 // where hi misses there is little hope, and so little effort
	if !math.IsNaN(b.Above) {
		least, proven, work = int(b.Above), max(int(b.Above)-1, lo), 0
	}
	for proven > lo && work < mostPlayed {
		proven--
		meets, played, err := try(proven)
		if err != nil {
			return -1, lo, err
		}
		work += played
		if meets {
			least = proven
		}
	}
	return least, proven, nil
}

// Grid numbers the positive values that have so many significant digits, in order. A replay's results
// jump about, so a search tries only these: the value that it quotes is then one that was played.
type Grid int

func (g Grid) perDecade() int { return 9 * int(math.Pow10(int(g)-1)) }

// Value returns the value at a place. That at 0 is 1.
func (g Grid) Value(place int) float64 {
	decade := int(math.Floor(float64(place) / float64(g.perDecade())))
	digits := g.perDecade()/9 + place - decade*g.perDecade()
	x, _ := strconv.ParseFloat(fmt.Sprintf("%de%d", digits, decade-int(g)+1), 64) // it is a number
	return x
}

// Place returns that of the last value which is not above x.
func (g Grid) Place(x float64) int {
	decade := math.Floor(math.Log10(x))
	place := int(decade)*g.perDecade() + int((x/math.Pow(10, decade)-1)*float64(g.perDecade()/9)) + 2
	for g.Value(place) > x {
		place--
	}
	return place
}

// Edge is the search for the real value at which targets begin to be missed.
type Edge struct {
	Key           model.Key
	Lo, Hi, Guess float64
	Most          bool // the low values meet the targets, and not the high ones

	// Evaluate may give up on a design that has missed a target.
	Evaluate func(ctx context.Context, v model.Values) (model.Evaluation, error)
}

const (
	edgeGrid Grid = 3

	// The search leaves the edge until so many values in a row are clear of the
	// targets, by so many times the root of the count that they allow.
	clearRun, clearRoots = 4, 4

	// mostSteps ends that where the results lie level, just under a target.
	mostSteps = 60
)

// Find finds the last value, coming from the side that meets, before the first that misses.
// It ends as MetToRangeEnd if even the far end meets, and as NoneMeets if even the near end misses.
func (s Edge) Find(ctx context.Context, j model.Job) (solving.Finding, error) {
	near, far, sign, safe := edgeGrid.Place(s.Lo)+1, edgeGrid.Place(s.Hi), 1, model.Lower
	if !s.Most {
		near, far, sign, safe = far, near, -1, model.Higher
	}
	// A step counts from the near end.
	last := max(sign*(far-near), 0)
	at := func(step int) model.Values { return j.Values.With(s.Key, edgeGrid.Value(near+sign*step)) }
	seen := map[int]model.Evaluation{}
	excess := func(step int) (_ float64, err error) {
		if _, known := seen[step]; !known {
			seen[step], err = s.Evaluate(ctx, at(step))
		}
		return j.Excess(seen[step]), err
	}
	guess := min(max(sign*(edgeGrid.Place(min(max(s.Guess, s.Lo), s.Hi))-near), 0), last)
	// Steps of 64 places, some tenths of the value, bracket the edge sooner than steps of one.
	const stride = 64
	b, err := search.Crossing(search.Range{Hi: math.Ceil(float64(last) / stride), Guess: float64(guess / stride), Whole: true},
		func(x float64) (float64, error) { return excess(min(int(x)*stride, last)) })
	switch {
	case err != nil:
		return solving.Finding{}, err
	case math.IsNaN(b.Below):
		e, err := j.Evaluate(ctx, at(0), nil)
		return solving.Finding{Ending: solving.NoneMeets, At: at(0), Evaluation: e}, err
	case math.IsNaN(b.Above):
		return solving.Finding{Ending: solving.MetToRangeEnd, At: at(last), Safe: safe}, nil
	}
	good, bad := int(b.Below)*stride, min(int(b.Above)*stride, last)
	for bad-good > 1 && err == nil {
		var over float64
		over, err = excess((good + bad) / 2)
		if over > 0 {
			bad = (good + bad) / 2
		} else {
			good = (good + bad) / 2
		}
	}
	for step, run := good, 0; step > 0 && run < clearRun && good-step < mostSteps && err == nil; step-- {
		var over float64
		over, err = excess(step)
		switch {
		case over > 0:
			good, run = step-1, 0
		case isClear(j, seen[step]):
			run++
		default:
			run = 0
		}
	}
	return solving.Finding{Ending: solving.Found, At: at(good), Safe: safe}, err
}

// isClear reports whether e meets every target by more than the jumps of a replay.
// A target that allows no event at all has no such margin, and is never clear.
func isClear(j model.Job, e model.Evaluation) bool {
	for _, t := range j.Targets {
		allowed := e.Counted.Count
		if j.Problem.Result(t.Key).Probability {
			allowed *= t.Value
		}
		if allowed < 1 || e.Results[t.Key] > t.Value*max(1-clearRoots/math.Sqrt(allowed), 0) {
			return false
		}
	}
	return true
}

// Loses writes "the trace loses 27 of its 40000 packets".
func Loses(loss float64, of model.Counted) string {
	if loss == 0 {
		return fmt.Sprintf("the trace loses none of its %s", of)
	}
	return fmt.Sprintf("the trace loses %.0f of its %s", loss*of.Count, of)
}

// LosesNothingFrom writes the end of a sentence on a trace.
func LosesNothingFrom(lines float64) string {
	if lines == 0 {
		return "it loses nothing even without delay lines"
	}
	return "it loses nothing from " + words.Counted(int(lines), "delay line", "delay lines") + " up"
}
