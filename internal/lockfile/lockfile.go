// Package lockfile keeps two processes off one output. The system releases the
// lock of a killed process, so a lock never goes stale.
package lockfile

import (
	"context"
	"errors"
	"os"
	"time"

	"github.com/gofrs/flock"
)

// ErrHeld reports that another process has the lock.
var ErrHeld = errors.New("another run is writing it")

// Try takes the lock at path, or fails with ErrHeld. Release removes the file.
func Try(path string) (release func(), err error) {
	for {
		lock := flock.New(path, flock.SetPermissions(0o666))
		if ok, err := lock.TryLock(); err != nil {
			return nil, err
		} else if !ok {
			return nil, ErrHeld
		}
		held, err := lock.Stat()
		if err != nil {
			return nil, errors.Join(err, lock.Unlock())
		}
		// The last holder may have removed the file after it was opened here.
		if named, err := os.Stat(path); err == nil && os.SameFile(held, named) {
			return func() { unlock(lock) }, nil
		}
		if err := lock.Unlock(); err != nil {
			return nil, err
		}
	}
}

func unlock(lock *flock.Flock) {
	stillOpen := os.Remove(lock.Path()) != nil // Windows removes no open file.
	_ = lock.Unlock()
	if stillOpen {
		_ = os.Remove(lock.Path())
	}
}

// Wait is like Try, but waits for its turn.
func Wait(ctx context.Context, path string) (release func(), err error) {
	for {
		if release, err = Try(path); !errors.Is(err, ErrHeld) {
			return release, err
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(20 * time.Millisecond):
		}
	}
}
