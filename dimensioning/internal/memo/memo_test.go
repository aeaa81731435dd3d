package memo

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"testing"
)

func giving(n int) func() (int, error) { return func() (int, error) { return n, nil } }

func TestTheOutcomeUsedLongestAgoIsForgotten(t *testing.T) {
	c := Cache[string, int]{Capacity: 5, Weight: func(n int) int { return n }}
	for _, key := range []string{"a", "b", "a", "c"} {
		_, _ = c.Get(t.Context(), key, giving(2))
	}
	for key, want := range map[string]bool{"a": true, "b": false, "c": true} {
		if _, found := c.Peek(key); found != want {
			t.Errorf("%s is kept: %v", key, found)
		}
	}
	_, _ = c.Get(t.Context(), "heavy", giving(9))
	if n, _ := c.Peek("heavy"); n != 9 {
		t.Error("the latest outcome was dropped for its weight")
	}
}

func TestCallersOfOneKeyShareOneComputation(t *testing.T) {
	c := Cache[string, int]{Capacity: 1}
	var calls atomic.Int32
	var callers sync.WaitGroup
	for range 8 {
		callers.Go(func() {
			if n, _ := c.Get(t.Context(), "key", func() (int, error) { return int(calls.Add(1)), nil }); n != 1 {
				t.Errorf("got the outcome of computation %d", n)
			}
		})
	}
	callers.Wait()
}

func TestAFailedComputationLeavesNothingBehind(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for name, fail := range map[string]func(c *Cache[string, int]){
		"cancelled": func(c *Cache[string, int]) { _, _ = c.Get(cancelled, "key", giving(1)) },
		"an error": func(c *Cache[string, int]) {
			_, _ = c.Get(t.Context(), "key", func() (int, error) { return 1, errors.New("failed") })
		},
		"a panic": func(c *Cache[string, int]) {
			defer func() { _ = recover() }()
			_, _ = c.Get(t.Context(), "key", func() (int, error) { panic("broken") })
		},
	} {
		c := &Cache[string, int]{Capacity: 1}
		fail(c)
		if n, err := c.Get(t.Context(), "key", giving(2)); n != 2 || err != nil {
			t.Errorf("after %s: %d, %v", name, n, err)
		}
	}
}

func TestAWaitEndsWithItsContext(t *testing.T) {
	c := Cache[string, int]{Capacity: 1}
	waiting, cancel := context.WithCancel(t.Context())
	cancel()
	_, _ = c.Get(t.Context(), "key", func() (int, error) {
		if _, err := c.Get(waiting, "key", giving(2)); !errors.Is(err, context.Canceled) {
			t.Errorf("the second caller got %v", err)
		}
		return 1, nil
	})
}
