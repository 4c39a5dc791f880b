package main

import (
	"context"
	"fmt"
	"math"

	"github.com/mira/mira/svm"
)

// candidate is one way to fit a classifier.
type candidate struct{ copies, log2C, log2Gamma int }

// candidates start with the plain pipeline, which the others are compared with.
func candidates() []candidate {
	list := []candidate{{0, 3, -9}}
	for _, n := range []int{0, copies} {
		for _, log2Gamma := range []int{-9, -8, -7} {
			for _, log2C := range []int{0, 2} {
				list = append(list, candidate{n, log2C, log2Gamma})
			}
		}
	}
	return list
}

func (c candidate) settings() svm.Settings {
	return svm.Settings{C: math.Exp2(float64(c.log2C)), Gamma: math.Exp2(float64(c.log2Gamma)), Seed: 1}
}

// trial is a candidate fitted to the train rows, and its answers to the valid
// clips and to their copies.
type trial struct {
	candidate
	valid, varied answers
}

// loss ranks trials. Accuracy on a few hundred clips would mostly rank luck.
func (t trial) loss() float64 { return (t.valid.logLoss() + t.varied.logLoss()) / 2 }

type choice struct {
	target      target
	plain, best trial
}

func (m maker) choose(ctx context.Context, clips []embedded, t target) (choice, error) {
	chosen := choice{target: t}
	for i, c := range m.candidates {
		model, err := m.fit(ctx, clips, t, c, inTrain)
		if err != nil {
			return chosen, err
		}
		tried := trial{c, ask(model, rows(clips, t, 0, 1, inValid)), ask(model, rows(clips, t, 1, 1+copies, inValid))}
		_, _ = fmt.Fprintf(m.log, "%s %+v: valid %.3f, copies %.3f, log loss %.3f\n", t.name, c, tried.valid.accuracy(), tried.varied.accuracy(), tried.loss())
		if i == 0 {
			chosen.plain = tried
		}
		if i == 0 || tried.loss() < chosen.best.loss() {
			chosen.best = tried
		}
	}
	return chosen, nil
}
