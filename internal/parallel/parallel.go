// Package parallel spreads a loop over cores.
package parallel

import (
	"context"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// Jobs returns jobs, or the number of usable cores if jobs is not positive.
func Jobs(jobs int) int {
	if jobs > 0 {
		return jobs
	}
	return runtime.GOMAXPROCS(0)
}

// For calls work for each i in [0, n), handing out indices in order, and stops at the first error.
// worker is below Jobs(jobs), and no two concurrent calls share one, so it can index scratch space.
func For(ctx context.Context, jobs, n int, work func(worker, i int) error) error {
	group, ctx := errgroup.WithContext(ctx)
	var next atomic.Int64
	for worker := range min(Jobs(jobs), n) {
		group.Go(func() error {
			for i := int(next.Add(1) - 1); i < n; i = int(next.Add(1) - 1) {
				if err := ctx.Err(); err != nil {
					return err
				}
				if err := work(worker, i); err != nil {
					return err
				}
			}
			return nil
		})
	}
	return group.Wait()
}
