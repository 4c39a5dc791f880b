package main

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/mira/mira/convnet"
	"github.com/mira/mira/internal/cnn"
	"github.com/mira/mira/internal/parallel"
	"github.com/mira/mira/tools/internal/corpus"
)

// trainer runs a recipe. Its result does not depend on jobs.
type trainer struct {
	clips      []corpus.Clip
	teacher    *convnet.Weights
	jobs       int
	checkpoint string // its path
	output     string // the folder that stages save into
	log        io.Writer

	saveEvery int // steps between checkpoints
	probes    int // crops that the teacher's embedding is standardised on
}

func (t trainer) train(ctx context.Context, r recipe) error {
	values := randomParameters(r.Seed)
	state := &checkpoint{Version: checkpointVersion, Recipe: r, Values: values.flat, Optimiser: newOptimiser(len(values.flat))}
	if err := state.resume(t.checkpoint); err != nil {
		return err
	}
	teacher, err := t.foldTeacher(ctx)
	if err != nil {
		return err
	}
	for state.Stage < len(r.Stages) {
		stage := r.Stages[state.Stage]
		l := &lessons{recipe: r, stage: state.Stage, teacher: teacher}
		for _, clip := range t.rows(stage.AllRows) {
			l.clips = append(l.clips, clip.Spectrogram)
		}
		l.standardise(t.probes)
		if err := t.runStage(ctx, state, values, l); err != nil {
			return err
		}
		if stage.Save != "" {
			network := corpus.Network{Weights: values.weights(), Statistics: state.Running}
			if err := network.Save(filepath.Join(t.output, stage.Save)); err != nil {
				return err
			}
		}
		state.Stage, state.Step, state.Optimiser = state.Stage+1, 0, newOptimiser(len(values.flat))
		if err := state.save(t.checkpoint); err != nil {
			return err
		}
	}
	return nil
}

func (t trainer) rows(all bool) []corpus.Clip {
	return slices.DeleteFunc(slices.Clone(t.clips), func(clip corpus.Clip) bool { return clip.Valid && !all })
}

// foldTeacher measures on the train rows, so that nothing of the valid rows
// reaches the stages that leave them out.
func (t trainer) foldTeacher(ctx context.Context) (convs []cnn.Conv, err error) {
	statistics, err := convnet.Measure(ctx, t.teacher, corpus.EveryFourth(t.rows(false)), t.jobs)
	if err != nil {
		return nil, err
	}
	for b, block := range t.teacher.Blocks {
		convs = append(convs, block.Fold(statistics[b]))
	}
	return convs, nil
}

func (t trainer) runStage(ctx context.Context, state *checkpoint, values *parameters, l *lessons) error {
	stage := state.Recipe.Stages[state.Stage]
	s := &student{parameters: values, samples: make([]sample, stage.Batch), each: t.each, moments: state.Running, frozen: stage.Frozen}
	gradient, desks := newParameters(), make([]desk, t.jobs)
	var losses, steps float64
	for state.Step < stage.Steps {
		err := parallel.For(ctx, t.jobs, stage.Batch, func(worker, i int) error {
			l.prepare(&desks[worker], &s.samples[i], state.Step*stage.Batch+i)
			return nil
		})
		if err != nil {
			return interrupted(err, state.save(t.checkpoint))
		}
		losses, steps = losses+state.learn(s, gradient), steps+1

		if state.Step%t.saveEvery == 0 || state.Step == stage.Steps {
			_, _ = fmt.Fprintf(t.log, "stage %d, step %d of %d: loss %.4f\n", state.Stage+1, state.Step, stage.Steps, losses/steps)
			losses, steps = 0, 0
			if err := state.save(t.checkpoint); err != nil {
				return err
			}
		}
	}
	return nil
}

func interrupted(cause, saving error) error {
	if saving != nil {
		return saving
	}
	return fmt.Errorf("%w: the same command goes on from here", cause)
}

// each is never interrupted, so that a checkpoint falls between steps.
func (t trainer) each(n int, do func(i int)) {
	_ = parallel.For(context.Background(), t.jobs, n, func(_, i int) error {
		do(i)
		return nil
	})
}

// learn takes one step on the student's batch, and returns its loss.
func (c *checkpoint) learn(s *student, gradient *parameters) float64 {
	s.forward()
	loss := s.loss(gradient)
	s.backward(gradient)

	stage := c.Recipe.Stages[c.Stage]
	c.Optimiser.step(s.parameters, gradient, stage.rate(c.Step), stage.Decay)
	s.keepGammasPositive()
	if !s.frozen {
		for b := range s.moments {
			follow(&c.Running[b], s.moments[b])
		}
	}
	c.Step++
	return loss
}

// follow moves running moments a little towards a batch's.
func follow(running *convnet.Moments, batch convnet.Moments) {
	const momentum = 0.02
	if running.Mean == nil {
		*running = batch
	}
	for c := range running.Mean {
		running.Mean[c] += momentum * (batch.Mean[c] - running.Mean[c])
		running.Variance[c] += momentum * (batch.Variance[c] - running.Variance[c])
	}
}
