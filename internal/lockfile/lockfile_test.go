package lockfile

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"testing"
)

func TestOneHolderAtATime(t *testing.T) {
	path := filepath.Join(t.TempDir(), "lock")
	release, err := Try(path)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := Try(path); !errors.Is(err, ErrHeld) {
		t.Errorf("second Try: %v, want ErrHeld", err)
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Wait(cancelled, path); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled Wait: %v", err)
	}
	go release()
	again, err := Wait(t.Context(), path)
	if err != nil {
		t.Fatal(err)
	}
	again()
	if _, err := os.Stat(path); err == nil {
		t.Error("the lock file was left behind")
	}
}
