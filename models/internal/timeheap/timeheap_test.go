package timeheap

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestFollowsASortedSlice(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var h Heap
	var want []float64
	for step := range 5000 {
		x := float64(rng.IntN(1000))
		switch op := rng.IntN(5); {
		case op < 2 || len(want) == 0:
			h.Push(x)
			want = append(want, x)
		case op == 2:
			h.Pop()
			want = want[1:]
		case op == 3:
			h.Replace(x)
			want[0] = x
		default:
			h.Rebase(1)
			for i := range want {
				want[i]--
			}
		}
		slices.Sort(want)
		if len(h) != len(want) || len(h) > 0 && h[0] != want[0] {
			t.Fatalf("step %d: the heap is %v, want the times %v", step, h, want)
		}
	}
}
