package training

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/mira/mira/internal/phrase"
	"github.com/mira/mira/models"
)

// SaveOptions describe the classifier that [Result.Save] adds.
type SaveOptions struct {
	Name   string // of the classifier, and so of its column in a catalog
	Credit string // who made the labels
	Gate   Gate
}

// Save adds the classifier to the bundle in dir, which starts as a copy of base if there is
// none, and returns that bundle. The classifier that it replaces is kept for
// [models.Bundle.Rollback]. If the gate refuses, or anything else fails, dir stays as it was.
func (r *Result) Save(ctx context.Context, dir string, base *models.Bundle, o SaveOptions) (saved *models.Bundle, err error) {
	if r.Model == nil || r.Model.Settings().Uncalibrated && r.Extension == nil {
		return nil, errors.New("the result has no finished classifier; train it without ScoreOnly")
	}
	if err := r.Set.CheckModel(base); err != nil {
		return nil, err
	}
	err = models.UpdateContext(ctx, dir, func(current *models.Bundle) (*models.Bundle, error) {
		if current != nil && current.EmbeddingID() != base.EmbeddingID() {
			return nil, fmt.Errorf("%s holds model %s, whose network is not that of %s; choose another folder", dir, current.ID(), base.ID())
		}
		if err := o.Gate.Check(ctx, r, predecessor(current, base, o.Name)); err != nil {
			return nil, fmt.Errorf("%w; %s is unchanged", err, dir)
		}
		if saved, err = cmp.Or(current, base).Replace(r.classifier(o)); err != nil {
			return nil, err
		}
		return saved, ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	return saved, nil
}

// predecessor is the classifier that the gate compares with. The first run into a new folder
// is not held to one that came with Mira, whose classes are others'.
func predecessor(current, base *models.Bundle, name string) *models.Classifier {
	if _, shipped := models.ShippedWithID(base.ID()); current == nil && shipped {
		return nil
	}
	if old, ok := cmp.Or(current, base).Classifier(name); ok {
		return &old
	}
	return nil
}

func (r *Result) classifier(o SaveOptions) models.Classifier {
	origin := r.Set.Origin
	if r.Set.Synthetic {
		origin += " (synthetic)"
	}
	c := models.Classifier{
		Name: o.Name, Model: r.Model, Features: r.Set.Inputs,
		Training: models.Training{Data: origin, Credit: o.Credit, Tracks: r.Trained},
	}
	if x := r.Extension; x != nil {
		c.Training = x.extended.Training
		c.Training.Extension = fmt.Sprintf("%s from %s", phrase.Plural(r.Trained, "label"), origin)
		if o.Credit != "" {
			c.Training.Extension += ", by " + o.Credit
		}
		if x.Earlier > 0 {
			c.Training.Extension += fmt.Sprintf(", and %s from before", phrase.Count(x.Earlier))
		}
	}
	c.Training.Time = time.Now().UTC().Truncate(time.Millisecond)
	if r.Scores != nil {
		c.Scores = map[string]float64{string(r.Method) + "_accuracy": r.Scores.Accuracy, string(r.Method) + "_macro_f1": r.Scores.MacroF1}
	}
	return c
}
