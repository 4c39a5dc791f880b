package models

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync/atomic"

	"github.com/mira/mira/audio"
	"github.com/mira/mira/convnet"
	"github.com/mira/mira/internal/parallel"
	"github.com/mira/mira/melspec"
)

// Measure returns the normalisation statistics of the bundle's network over some
// audio files, for [Bundle.WithStatistics]. It holds half a megabyte for each.
// A file that cannot be read is left out with a notice. Progress counts files.
func (b *Bundle) Measure(ctx context.Context, files []string, jobs int, opts Options) (convnet.Statistics, error) {
	weights, err := b.Weights(ctx)
	if err != nil {
		return convnet.Statistics{}, err
	}
	spectrograms, err := b.FrontEnd().spectrograms(ctx, files, jobs, opts)
	if err != nil {
		return convnet.Statistics{}, err
	}
	if len(spectrograms) == 0 {
		return convnet.Statistics{}, errors.New("no track could be read")
	}
	return convnet.Measure(ctx, weights, spectrograms, jobs)
}

func (f FrontEnd) spectrograms(ctx context.Context, files []string, jobs int, opts Options) ([][]float32, error) {
	readers, plans := make([]*audio.Reader, parallel.Jobs(jobs)), make([]*melspec.Plan, parallel.Jobs(jobs))
	all := make([][]float32, len(files))
	var done atomic.Int64
	err := parallel.For(ctx, jobs, len(files), func(worker, i int) error {
		if readers[worker] == nil {
			var readerErr, planErr error
			readers[worker], readerErr = audio.NewReader(audio.Options{Settings: f.Excerpt})
			plans[worker], planErr = melspec.NewPlan(f.Mel)
			if err := cmp.Or(readerErr, planErr); err != nil {
				return err
			}
		}
		if track, err := readers[worker].Read(ctx, files[i]); err == nil {
			all[i] = make([]float32, f.Mel.Size())
			plans[worker].Compute(all[i], track.Excerpts[0].Samples)
		} else if ctx.Err() == nil {
			opts.notice("left out: %v", err)
		}
		if opts.Progress != nil {
			opts.Progress(done.Add(1), int64(len(files)))
		}
		return ctx.Err()
	})
	return slices.DeleteFunc(all, func(values []float32) bool { return values == nil }), err
}
