package main

import (
	"context"
	"fmt"
	"io"
	"path/filepath"

	"github.com/mira/mira/models"
	"github.com/mira/mira/svm"
	"github.com/mira/mira/tools/internal/corpus"
)

// maker makes bundles from a corpus, into the repository at root.
type maker struct {
	clips      []corpus.Clip
	candidates []candidate
	root       string
	jobs       int
	log        io.Writer
}

// make chooses and scores classifiers on the network scored, which has not
// learnt from the valid rows, and then fits them to all rows on shipped.
func (m maker) make(ctx context.Context, spec models.Spec, scored, shipped corpus.Network) error {
	spec.Weights, spec.Statistics = shipped.Weights, shipped.Statistics
	bundle, err := models.New(ctx, spec)
	if err != nil {
		return err
	}
	forScores, err := m.embed(ctx, scored)
	forShipping := forScores
	if err == nil && shipped.Weights != scored.Weights {
		forShipping, err = m.embed(ctx, shipped)
	}
	if err != nil {
		return err
	}

	var choices []choice
	for _, t := range targets() {
		chosen, err := m.choose(ctx, forScores, t)
		if err != nil {
			return err
		}
		classifier, err := m.classifier(ctx, forShipping, chosen)
		if err != nil {
			return err
		}
		if bundle, err = bundle.With(classifier); err != nil {
			return err
		}
		choices = append(choices, chosen)
	}
	if err := bundle.Save(filepath.Join(m.root, "models", "embedded", spec.Name)); err != nil {
		return err
	}
	_, _ = fmt.Fprintln(m.log, "saved", bundle.ID())
	return updatePage(filepath.Join(m.root, "docs", "model-"+spec.Name+".md"), choices)
}

func (m maker) classifier(ctx context.Context, clips []embedded, c choice) (models.Classifier, error) {
	model, err := m.fit(ctx, clips, c.target, c.best.candidate, inEither)
	training := models.Training{Data: c.target.data, Credit: c.target.credit, Tracks: len(rows(clips, c.target, 0, 1, inEither).Rows)}
	if c.best.copies > 0 {
		training.Data += fmt.Sprintf(", each with %d augmented copies", c.best.copies)
	}
	return models.Classifier{Name: c.target.name, Model: model, Training: training, Scores: c.best.valid.summary()}, err
}

func (m maker) fit(ctx context.Context, clips []embedded, t target, c candidate, keep func(corpus.Clip) bool) (*svm.Model, error) {
	settings := c.settings()
	settings.Jobs = m.jobs
	model, err := svm.Fit(ctx, rows(clips, t, 0, 1+c.copies, keep), settings)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", t.name, err)
	}
	return model.Compact(), nil
}
