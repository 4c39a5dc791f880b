package catalog

import (
	"context"
	"fmt"

	"github.com/mira/mira/internal/extsort"
	"github.com/mira/mira/internal/parallel"
	"github.com/mira/mira/models"
)

// Label labels audio files, folders of them and lists of their paths, and then
// passes the rows to emit in the order of their items. It keeps nothing.
func Label(ctx context.Context, bundle *models.Bundle, paths []string, opts Options, emit func(Row) error) (Summary, error) {
	if err := opts.validate(); err != nil {
		return Summary{}, err
	}
	r := newRun("", newJudge(bundle, opts), opts)
	defer r.close()
	err := r.scan(ctx, paths)
	if err == nil {
		r.journal, err = r.scratchLog()
	}
	if err == nil {
		err = r.prepare(ctx)
	}
	if err == nil {
		err = r.emitAll(ctx, func(row *Row, _ place) error { return emit(*row) })
	}
	return r.summary, err
}

// run is the state of one call of Label or Update.
type run struct {
	judge
	opts    Options
	summary Summary
	plan    *plan

	scratch string  // the folder for temporary files
	old     *rowLog // the rows of the catalog being updated
	journal *rowLog // the rows made since it was written
	closers []func()
}

func newRun(scratch string, j judge, opts Options) *run {
	r := &run{judge: j, opts: opts, scratch: scratch}
	r.plan = newPlan(scratch, opts, &r.summary)
	return r
}

func (r *run) close() {
	r.plan.close()
	for _, closer := range r.closers {
		closer()
	}
}

func (r *run) scratchLog() (*rowLog, error) {
	file, err := extsort.NewScratch(r.scratch)
	if err != nil {
		return nil, err
	}
	r.closers = append(r.closers, file.Close)
	return newRowLog(file.File), nil
}

func (r *run) scan(ctx context.Context, paths []string) error {
	s := scanner{opts: r.opts, summary: &r.summary, add: r.plan.known.add}
	err := s.scan(ctx, paths)
	r.plan.folders = s.folders
	return err
}

// describe is the plan's view of a finished row.
func (r *run) describe(row *Row, from origin, at place) entry {
	return entry{
		Track: row.Track, origin: from, fitness: r.fitness(row), fingerprint: row.Fingerprint,
		row: at, inJournal: from != fromTable, failed: row.Err != "", incumbent: from == fromTable,
	}
}

// prepare makes the plan, and labels what it lacks.
func (r *run) prepare(ctx context.Context) error {
	if err := r.plan.decide(ctx); err != nil {
		return err
	}
	return r.label(ctx)
}

// emitAll passes on every row in its final form, with the place of its extra cells.
func (r *run) emitAll(ctx context.Context, emit func(*Row, place) error) error {
	const batchRows = 512
	batch := make([]entry, 0, batchRows)
	rows := make([]Row, batchRows)
	err := r.plan.entries(ctx, func(e entry) (err error) {
		if batch = append(batch, e); len(batch) == batchRows {
			err, batch = r.emitBatch(ctx, batch, rows, emit), batch[:0]
		}
		return err
	})
	if err != nil {
		return err
	}
	return r.emitBatch(ctx, batch, rows, emit)
}

// label puts each row in the journal as soon as it arrives.
func (r *run) label(ctx context.Context) error {
	var queueErr error
	tracks := func(yield func(Track) bool) {
		for group, err := range r.plan.queue.groups() {
			queueErr = err
			for i := 0; i < len(group) && err == nil; i++ {
				if !yield(group[i].Track) {
					return
				}
			}
		}
	}
	for row, err := range labelTracks(ctx, r.Recipe, tracks, r.plan.queue.count, r.opts) {
		if err != nil {
			return err
		}
		at, err := r.journal.commit(&row)
		if err != nil {
			return fmt.Errorf("keeping finished work: %w", err)
		}
		if err := r.plan.final.add(r.describe(&row, fromLabeler, at)); err != nil {
			return err
		}
		r.summary.Decoded++
	}
	return queueErr
}

// emitBatch works on many rows at once, so that new classifiers run on all cores.
func (r *run) emitBatch(ctx context.Context, batch []entry, rows []Row, emit func(*Row, place) error) error {
	if err := r.fetch(batch, rows); err != nil {
		return fmt.Errorf("reading a row back: %w", err)
	}
	reclassified := make([]bool, len(batch))
	err := parallel.For(ctx, r.opts.Jobs, len(batch), func(_, i int) (err error) {
		if reclassified[i], err = r.finish(&rows[i]); err != nil {
			return fmt.Errorf("%s: %w", rows[i].Path, err)
		}
		return nil
	})
	for i := 0; i < len(batch) && err == nil; i++ {
		r.summary.count(&rows[i], reclassified[i])
		err = emit(&rows[i], batch[i].extras)
	}
	return err
}

func (r *run) fetch(batch []entry, rows []Row) (err error) {
	for i, e := range batch {
		source := r.old
		if e.inJournal {
			source = r.journal
		}
		if rows[i], err = source.row(e.row); err != nil {
			return err
		}
		rows[i].Track = e.Track
	}
	return nil
}

func (s *Summary) count(row *Row, reclassified bool) {
	s.Rows++
	if reclassified {
		s.Reclassified++
	}
	if row.Err != "" {
		s.Failed.add(row.Path, row.Err)
	} else if row.Warning != "" {
		s.Warned.add(row.Path, row.Warning)
	}
}
