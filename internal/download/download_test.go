package download

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

const content = "the weights"

func serve(t *testing.T, handler http.HandlerFunc) Source {
	t.Setenv("MIRA_OFFLINE", "")
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return Source{URL: server.URL, SHA256: fmt.Sprintf("%x", sha256.Sum256([]byte(content))), MaxBytes: 100}
}

func TestFetchFollowsRedirectsAndReportsProgress(t *testing.T) {
	source := serve(t, func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path != "/moved" {
			http.Redirect(w, r, "/moved", http.StatusFound)
			return
		}
		_, _ = io.WriteString(w, content)
	})
	var last [2]int64
	source.Progress = func(done, total int64) { last = [2]int64{done, total} }
	dst := filepath.Join(t.TempDir(), "new folder", "file")
	if err := Fetch(t.Context(), dst, source); err != nil {
		t.Fatal(err)
	}
	if got, _ := os.ReadFile(dst); string(got) != content || last != [2]int64{11, 11} {
		t.Errorf("got %q with progress %v", got, last)
	}
}

func TestFailureLeavesTheOldFile(t *testing.T) {
	for want, handler := range map[string]http.HandlerFunc{
		"404":     http.NotFound,
		"SHA-256": func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, "<html>log in") },
		"unexpected EOF": func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Length", "11")
			_, _ = io.WriteString(w, "the")
		},
		"larger than": func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(make([]byte, 1<<16)) },
		"no answer": func(w http.ResponseWriter, r *http.Request) {
			w.(http.Flusher).Flush()
			<-r.Context().Done()
		},
	} {
		source, dir := serve(t, handler), t.TempDir()
		source.URL = strings.Replace(source.URL, "//", "//me:secret@", 1)
		if want == "no answer" {
			source.Patience = 50 * time.Millisecond
		}
		dst := filepath.Join(dir, "file")
		if err := os.WriteFile(dst, []byte("old"), 0o644); err != nil {
			t.Fatal(err)
		}
		err := Fetch(t.Context(), dst, source)
		if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "secret") {
			t.Errorf("got error %v, want one with %q and no password", err, want)
		}
		entries, _ := os.ReadDir(dir)
		if got, _ := os.ReadFile(dst); string(got) != "old" || len(entries) != 1 {
			t.Errorf("%s: the folder holds %v, and the file %q", want, entries, got)
		}
	}
}

func TestOfflineMakesNoRequest(t *testing.T) {
	source := serve(t, func(http.ResponseWriter, *http.Request) { t.Error("the server was asked") })
	for _, value := range []string{"1", "true", "yes"} {
		t.Setenv("MIRA_OFFLINE", value)
		if err := Fetch(t.Context(), filepath.Join(t.TempDir(), "file"), source); !errors.Is(err, ErrOffline) {
			t.Errorf("MIRA_OFFLINE=%s: got %v", value, err)
		}
	}
	t.Setenv("MIRA_OFFLINE", "0")
	if Offline() {
		t.Error("MIRA_OFFLINE=0 is offline")
	}
}
