package convnet

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/mira/mira/internal/cnn"
	"github.com/mira/mira/internal/parallel"
)

// Moments hold the Mean and Variance of each of a block's channels.
type Moments = cnn.Moments

// Statistics are what each block normalises by. They are frozen, so that a
// track's embedding never depends on the tracks processed with it.
type Statistics [cnn.Depth]Moments

func (s *Statistics) validate() error {
	for i, m := range s {
		name := fmt.Sprintf("block %d's ", i+1)
		if err := cmp.Or(checkValues(name+"mean", m.Mean, cnn.Channels), checkValues(name+"variance", m.Variance, cnn.Channels)); err != nil {
			return err
		}
		if slices.Min(m.Variance) < 0 {
			return errors.New(name + "variance is negative")
		}
	}
	return nil
}

// Measure returns the mean and variance of each convolution's output over a
// corpus, with the blocks before it normalised by their own results. The result
// is the same for any number of jobs; 0 means one a core.
func Measure(ctx context.Context, w *Weights, spectrograms [][]float32, jobs int) (Statistics, error) {
	if err := w.validate(); err != nil {
		return Statistics{}, err
	}
	if len(spectrograms) == 0 {
		return Statistics{}, errors.New("no spectrograms to measure")
	}
	var (
		statistics Statistics
		folded     []cnn.Conv
		passes     = make([]cnn.Forward, parallel.Jobs(jobs))
		sums       = make([]cnn.Sums, len(spectrograms))
	)
	for b, block := range w.Blocks {
		plain := block.Plain()
		err := parallel.For(ctx, jobs, len(spectrograms), func(worker, i int) error {
			if err := checkSpectrogram(spectrograms[i], Bands, Frames); err != nil {
				return err
			}
			sums[i] = outputSums(&plain, passes[worker].Run(folded, spectrograms[i], Bands))
			return nil
		})
		if err != nil {
			return Statistics{}, err
		}
		var total cnn.Sums
		for i := range sums {
			total.Merge(&sums[i])
		}
		statistics[b] = total.Moments()
		folded = append(folded, block.Fold(statistics[b]))
	}
	return statistics, statistics.validate()
}

func outputSums(conv *cnn.Conv, in *cnn.Map) (sums cnn.Sums) {
	row := make([]float32, in.Frames*cnn.Channels)
	for band := range in.Bands {
		conv.Row(row, in, band)
		sums.Add(row, row)
	}
	return sums
}
