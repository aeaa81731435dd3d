// Package cores is the one place where the models start goroutines, so that a
// panic on any core reaches the caller instead of ending the process.
package cores

import "sync"

// Each runs do for 0 to n-1, each on a goroutine of its own, and waits for them all.
// If any of them panics, Each then panics with the value of the first by index.
func Each(n int, do func(i int)) {
	causes := make([]any, n)
	var group sync.WaitGroup
	for i := range n {
		group.Go(func() {
			defer func() { causes[i] = recover() }()
			do(i)
		})
	}
	group.Wait()
	for _, cause := range causes {
		if cause != nil {
			panic(cause)
		}
	}
}
