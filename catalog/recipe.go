package catalog

import (
	"math"
	"slices"

	"github.com/mira/mira/models"
)

// A Recipe is all that decides the row of a file.
type Recipe struct {
	Bundle      *models.Bundle
	Excerpts    int // at least 1
	Descriptors bool
}

// ErrorRow is the row of a track that could not be labelled. The next run tries
// the track again unless the caller sets the row's Fingerprint.
func (r Recipe) ErrorRow(track Track, cause string) Row {
	row := Row{Track: track, Err: cause}
	r.sign(&row)
	return row
}

func (r Recipe) sign(row *Row) {
	row.Model, row.EmbeddingID, row.Excerpts = r.Bundle.ID(), r.Bundle.EmbeddingID(), r.Excerpts
}

// classify labels a row from its embedding.
func (r Recipe) classify(row *Row) (err error) {
	row.Model = r.Bundle.ID()
	row.Labels, err = r.Bundle.Classify(row.Embedding, row.Descriptors)
	for i := range row.Labels {
		row.Labels[i].P = math.Round(row.Labels[i].P*1e6) / 1e6
	}
	return err
}

// judge decides what a run can do with the rows of earlier runs.
type judge struct {
	Recipe
	classifiers    []models.Classifier
	minConfidence  float64
	needsEmbedding bool // the table has that column
	retry          bool
}

func newJudge(bundle *models.Bundle, opts Options) judge {
	return judge{
		Recipe:      Recipe{bundle, max(opts.Excerpts, 1), opts.Descriptors || bundle.NeedsDescriptors()},
		classifiers: bundle.Classifiers(), minConfidence: opts.MinConfidence, retry: opts.Retry,
	}
}

// stale reports whether the classifiers must run on a row again: it is another
// model's, or an earlier threshold hid a label that this one shows.
func (j judge) stale(row *Row) bool {
	if row.Model != j.Bundle.ID() {
		return true
	}
	for _, c := range j.classifiers {
		if label, _ := row.Label(c.Name); label.Class == "" ||
			label.Class == Unknown && label.P >= j.minConfidence && !slices.Contains(c.Model.Classes(), Unknown) {
			return true
		}
	}
	return false
}

func (j judge) fitness(row *Row) fitness {
	sameNetwork := row.EmbeddingID == j.Bundle.EmbeddingID()
	if row.Err != "" {
		if j.retry || row.Fingerprint == "" || !sameNetwork || row.Excerpts != j.Excerpts {
			return keepable
		}
		return fit
	}
	hasEmbedding := len(row.Embedding) == j.Bundle.EmbeddingSize()
	canClassify := hasEmbedding && (row.Descriptors != nil || !j.Bundle.NeedsDescriptors())
	switch {
	case !sameNetwork || row.Model != j.Bundle.ID() && !canClassify:
		return unfit
	case j.stale(row) && !canClassify, row.Excerpts != j.Excerpts,
		j.needsEmbedding && !hasEmbedding, j.Descriptors && row.Descriptors == nil:
		return keepable
	}
	return fit
}

// finish brings a row to the form in which it is written, and reports whether
// that took the classifiers.
func (j judge) finish(row *Row) (reclassified bool, err error) {
	if row.Err != "" {
		j.sign(row)
		return false, nil
	}
	if j.stale(row) && (row.Embedding != nil || row.Model != j.Bundle.ID()) {
		if err := j.classify(row); err != nil {
			return false, err
		}
		reclassified = true
	}
	for i, label := range row.Labels {
		if label.P < j.minConfidence {
			row.Labels[i].Class = Unknown
		}
	}
	return reclassified, nil
}
