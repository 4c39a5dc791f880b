package catalog

import (
	"cmp"
	"context"
	"os"
	"path/filepath"

	"github.com/mira/mira/internal/table"
	"github.com/mira/mira/models"
)

// Update labels audio files, folders of them and lists of their paths into the
// table at output, whose extension chooses its format. If the table exists, only
// what has changed is done again; docs/labeling.md gives the rules.
//
// The table is replaced in one step at the end. Until then finished tracks are in
// a journal beside it, from which the next call resumes after any interruption.
func Update(ctx context.Context, output string, bundle *models.Bundle, paths []string, opts Options) (_ Summary, err error) {
	defer func() { err = explainFullDisk(output, err) }()
	if err := cmp.Or(opts.validate(), table.CheckName(output)); err != nil {
		return Summary{}, err
	}
	release, err := lockOutput(output)
	if err != nil {
		return Summary{}, err
	}
	defer release()
	old, err := openOutput(output)
	if err != nil {
		return Summary{}, err
	}
	defer old.close()
	info, j, err := continuation(output, old, bundle, opts)
	if err != nil {
		return Summary{}, err
	}
	r := newRun(filepath.Dir(output), j, opts)
	defer r.close()
	if err := r.scan(ctx, paths); err != nil {
		return r.summary, err
	}
	if err := r.loadTable(ctx, old); err != nil {
		return r.summary, err
	}
	old.close() // Windows replaces no open file.
	err = r.withJournal(ctx, beside(output, journalSuffix), func() error { return r.write(ctx, output, info) })
	return r.summary, err
}

// loadTable moves the old rows to where they can be read in any order.
func (r *run) loadTable(ctx context.Context, old *reader) (err error) {
	if r.old, err = r.scratchLog(); err != nil {
		return err
	}
	var record []byte
	for row := range old.rows {
		record = row.appendTo(record[:0])
		at, err := r.old.add(record)
		e := r.describe(&row, fromTable, at)
		if record = old.appendExtras(record[:0]); len(record) > 0 && err == nil {
			e.extras, err = r.old.add(record)
		}
		if err = cmp.Or(err, ctx.Err(), r.plan.known.add(e)); err != nil {
			return err
		}
		r.plan.oldRows++
	}
	return cmp.Or(old.err, r.old.flush())
}

// withJournal runs work with the journal open, and deletes the journal once it
// holds nothing that the table lacks.
func (r *run) withJournal(ctx context.Context, path string, work func() error) (err error) {
	r.journal, err = openJournal(path, func(row Row, at place) error {
		if row.Err != "" { // What stopped the last run may have caused it.
			return nil
		}
		return cmp.Or(ctx.Err(), r.plan.known.add(r.describe(&row, fromJournal, at)))
	})
	if err != nil {
		return err
	}
	err = work()
	_ = r.journal.file.Close()
	if err == nil || r.journal.size <= int64(len(journalHeader)) {
		_ = os.Remove(path) // If it stays, it does no harm.
	}
	return err
}

func (r *run) write(ctx context.Context, output string, info Info) error {
	if err := r.prepare(ctx); err != nil {
		return err
	}
	w, err := createWriter(output, info)
	if err != nil {
		return err
	}
	defer w.Abort()
	err = r.emitAll(ctx, func(row *Row, at place) (err error) {
		var extras []byte
		if at.exists() {
			if extras, err = r.old.read(at); err != nil {
				return err
			}
		}
		return w.append(row, extras)
	})
	if err != nil {
		return err
	}
	return w.Commit()
}
