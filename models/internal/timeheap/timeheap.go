// Package timeheap keeps a simulator's pending event times in order. Unlike
// container/heap, it does not allocate for each value.
package timeheap

// Heap is a binary min-heap: element 0 is the earliest time.
type Heap []float64

// Push adds a time.
func (h *Heap) Push(t float64) {
	*h = append(*h, t)
	s := *h
	i := len(s) - 1
	for i > 0 && s[(i-1)/2] > t {
		s[i] = s[(i-1)/2]
		i = (i - 1) / 2
	}
	s[i] = t
}

// Pop removes the earliest time. The heap must not be empty.
func (h *Heap) Pop() {
	last := len(*h) - 1
	t := (*h)[last]
	if *h = (*h)[:last]; last > 0 {
		h.Replace(t)
	}
}

// Replace puts t in place of the earliest time. The heap must not be empty.
func (h Heap) Replace(t float64) {
	i := 0
	for child := 1; child < len(h); child = 2*i + 1 {
		if child+1 < len(h) {
			right := 0 // set without a branch, as the outcome is a coin toss
			if h[child+1] < h[child] {
				right = 1
			}
			child += right
		}
		if h[child] >= t {
			break
		}
		h[i], i = h[child], child
	}
	h[i] = t
}

// Rebase measures every time from origin, so that a long run keeps its precision.
func (h Heap) Rebase(origin float64) {
	for i := range h {
		h[i] -= origin
	}
}

// Clamp limits the wait until an event to the range from 0 to most. It is faster than min and max, which mind NaN.
func Clamp(wait, most float64) float64 {
	if wait < 0 {
		return 0
	}
	if wait > most {
		return most
	}
	return wait
}
