package anderson

import (
	"math"
	"testing"
)

// Plain iteration of x ← r·x + (1 − r)·want would take 20,000 rounds at r = 0.999.
func TestASlowIterationSettlesInFewRoundsOnEveryEntry(t *testing.T) {
	rates, want := []float64{0.999, 0.99, 0.9, 0.5}, []float64{1, 1e-50, 1e-200, 7}
	m := New(len(want))
	for i, v := range want {
		m.Guess[i] = 2 * v
	}
	for range 30 {
		image := m.NextImage()
		for i, r := range rates {
			image[i] = r*m.Guess[i] + (1-r)*want[i]
		}
		if m.Mix() < 1e-13 {
			break
		}
	}
	for i, got := range m.Guess {
		if !(math.Abs(got/want[i]-1) < 1e-9) {
			t.Errorf("entry %d is %g, want %g", i, got, want[i])
		}
	}
}
