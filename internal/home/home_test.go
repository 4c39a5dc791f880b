package home

import (
	"path/filepath"
	"testing"
)

func TestPath(t *testing.T) {
	dir := t.TempDir()
	t.Chdir(dir)
	t.Setenv("MIRA_HOME", "relative")
	if got, err := Path("a", "b"); err != nil || got != filepath.Join(dir, "relative", "a", "b") {
		t.Errorf("got %q, %v", got, err)
	}

	t.Setenv("MIRA_HOME", "")
	for _, name := range []string{"XDG_CACHE_HOME", "HOME", "LocalAppData"} {
		t.Setenv(name, "")
	}
	if got, err := Dir(); err == nil {
		t.Errorf("got %q without any cache directory", got)
	}
}
