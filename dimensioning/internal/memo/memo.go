// Package memo remembers what took long to read or to compute.
package memo

import (
	"context"
	"slices"
	"sync"
)

// Cache holds the outcomes of computations by their keys, and forgets those that were
// used longest ago. It is safe for concurrent use.
type Cache[K comparable, V any] struct {
	// Capacity bounds the sum of the weights of what is kept. The latest outcome stays whatever it weighs.
	Capacity int

	// Weight says how much room a value takes. Without it each takes 1.
	Weight func(V) int

	// Keeps says whether an outcome would be the same next time. Without it, all but errors are kept.
	Keeps func(V, error) bool

	mu      sync.Mutex
	kept    []outcome[K, V]     // the one used last is at the end
	running map[K]chan struct{} // closed when the computation of that key ends
}

// All is a [Cache.Keeps] that keeps errors too, which may have taken as long to find.
func All[V any](V, error) bool { return true }

type outcome[K comparable, V any] struct {
	key    K
	value  V
	err    error
	weight int
}

// Get returns the outcome for a key, and computes it if it is not known. While another caller
// computes the same key, it waits for that. Nothing is kept of a computation whose context has ended.
func (c *Cache[K, V]) Get(ctx context.Context, key K, compute func() (V, error)) (V, error) {
	for {
		known, running := c.claim(key)
		if known != nil {
			return known.value, known.err
		}
		if running == nil {
			break
		}
		select {
		case <-running:
		case <-ctx.Done():
			var none V
			return none, ctx.Err()
		}
	}
	defer c.release(key)
	value, err := compute()
	if ctx.Err() == nil && c.keeps(value, err) {
		c.store(outcome[K, V]{key: key, value: value, err: err, weight: 1})
	}
	return value, err
}

// Peek returns the value for a key, if it has been computed without an error. It never waits.
func (c *Cache[K, V]) Peek(key K) (value V, found bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	known := c.use(key)
	if known == nil || known.err != nil {
		return value, false
	}
	return known.value, true
}

// Forget drops the outcome for a key.
func (c *Cache[K, V]) Forget(key K) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.kept = slices.DeleteFunc(c.kept, func(o outcome[K, V]) bool { return o.key == key })
}

// claim returns the outcome for a key, or else the channel of its running computation.
// If there is neither, the caller is to compute the key and then release it.
func (c *Cache[K, V]) claim(key K) (known *outcome[K, V], running chan struct{}) {
	c.mu.Lock()
	defer c.mu.Unlock()
	known, running = c.use(key), c.running[key]
	if known == nil && running == nil {
		if c.running == nil {
			c.running = map[K]chan struct{}{}
		}
		c.running[key] = make(chan struct{})
	}
	return known, running
}

func (c *Cache[K, V]) release(key K) {
	c.mu.Lock()
	defer c.mu.Unlock()
	close(c.running[key])
	delete(c.running, key)
}

// use returns the outcome for a key, or nil, and makes it the one used last.
func (c *Cache[K, V]) use(key K) *outcome[K, V] {
	for i, o := range slices.Backward(c.kept) {
		if o.key == key {
			c.kept = append(slices.Delete(c.kept, i, i+1), o)
			return new(o)
		}
	}
	return nil
}

func (c *Cache[K, V]) keeps(value V, err error) bool {
	if c.Keeps == nil {
		return err == nil
	}
	return c.Keeps(value, err)
}

func (c *Cache[K, V]) store(latest outcome[K, V]) {
	if c.Weight != nil {
		latest.weight = c.Weight(latest.value)
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	oldest, total := len(c.kept), latest.weight
	for oldest > 0 && total+c.kept[oldest-1].weight <= c.Capacity {
		oldest--
		total += c.kept[oldest].weight
	}
	c.kept = append(slices.Delete(c.kept, 0, oldest), latest)
}
