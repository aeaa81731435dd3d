// Package parallel spreads work over the cores, and turns panics into errors so
// that a fault in a solver cannot end the process.
package parallel

import (
	"cmp"
	"context"
	"fmt"
	"runtime"

	"golang.org/x/sync/errgroup"
)

// Each runs do for 0 to n-1 on all cores, until the first error or panic.
func Each(ctx context.Context, n int, do func(ctx context.Context, i int) error) error {
	g, inner := errgroup.WithContext(ctx)
	g.SetLimit(runtime.GOMAXPROCS(0))
	for i := 0; i < n && inner.Err() == nil; i++ {
		g.Go(func() (err error) {
			defer Recover(&err)
			return do(inner, i)
		})
	}
	return cmp.Or(g.Wait(), ctx.Err())
}

// Recover stores a panic in err. It must be deferred.
func Recover(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("internal error: %v", cause)
	}
}
