package atomicfile

import (
	"os"
	"path/filepath"
	"testing"
)

func expectOnly(t *testing.T, path, content string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != content {
		t.Errorf("content = %q, %v; want %q", got, err, content)
	}
	if entries, _ := os.ReadDir(filepath.Dir(path)); len(entries) != 1 {
		t.Errorf("folder holds %v, want only the output", entries)
	}
}

func TestAbortKeepsTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new", "out")
	if err := Write(path, []byte("old")); err != nil {
		t.Fatal(err)
	}
	f, err := Create(path)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := f.Write([]byte("new")); err != nil {
		t.Fatal(err)
	}
	f.Abort()
	if f.Commit() == nil {
		t.Error("Commit after Abort succeeded")
	}
	expectOnly(t, path, "old")
}

func TestDraftsOfDeadRunsGoAndLiveOnesStay(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out")
	dead := filepath.Join(filepath.Dir(path), draftPrefix(path)+"2000000000-0")
	if err := os.WriteFile(dead, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	live, err := Create(path)
	if err != nil {
		t.Fatal(err)
	}
	if err := Write(path, []byte("first")); err != nil {
		t.Fatal(err)
	}
	if _, err := live.Write([]byte("second")); err != nil {
		t.Fatal(err)
	}
	if err := live.Commit(); err != nil {
		t.Fatal(err)
	}
	expectOnly(t, path, "second")
}

func TestAFolderIsRefused(t *testing.T) {
	if Write(t.TempDir(), nil) == nil {
		t.Error("a folder was replaced")
	}
}
