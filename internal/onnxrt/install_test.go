package onnxrt

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha512"
	"encoding/base64"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/mira/mira/internal/download"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got error %v, want one with %q", err, part)
		}
	}
}

// textVersion treats a text file as a library whose version is its content.
// A real library on the machine then reads as no version at all.
func textVersion(path string) (string, error) {
	data, err := os.ReadFile(path)
	return string(data[:min(len(data), 16)]), err
}

func tgz(t testing.TB, names ...string) []byte {
	var buffer bytes.Buffer
	stream := gzip.NewWriter(&buffer)
	archive := tar.NewWriter(stream)
	for _, name := range names {
		must(t, archive.WriteHeader(&tar.Header{Name: name, Size: int64(len(Version))}))
		_, err := archive.Write([]byte(Version))
		must(t, err)
	}
	must(t, errors.Join(archive.Close(), stream.Close()))
	return buffer.Bytes()
}

func zipped(t testing.TB, name string) []byte {
	var buffer bytes.Buffer
	archive := zip.NewWriter(&buffer)
	entry, err := archive.Create(name)
	must(t, err)
	_, err = entry.Write([]byte(Version))
	must(t, errors.Join(err, archive.Close()))
	return buffer.Bytes()
}

// freshMachine has an empty cache, no npm, and a release server with these files.
func freshMachine(t *testing.T, p platform, files map[string][]byte) (in installer, requests *atomic.Int32) {
	t.Setenv("MIRA_HOME", t.TempDir())
	t.Setenv("PATH", t.TempDir())
	t.Setenv("MIRA_OFFLINE", "")
	t.Setenv(libraryVariable, "")
	requests = new(atomic.Int32)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		requests.Add(1)
		if file, ok := files[r.URL.Path[1:]]; ok {
			_, _ = w.Write(file)
		} else {
			http.NotFound(w, r)
		}
	}))
	t.Cleanup(server.Close)
	return installer{locator: locator{p, textVersion}, releaseURL: server.URL}, requests
}

var linux = platform{"linux", "amd64"}

const linuxRelease = "onnxruntime-linux-x64-1.31.1.tgz"

func releases(t *testing.T) map[string][]byte {
	return map[string][]byte{
		linuxRelease:                           tgz(t, "README.md", "onnxruntime-linux-x64-1.31.1/lib/libonnxruntime.so.1.31.1"),
		"onnxruntime-linux-aarch64-1.31.1.tgz": tgz(t, "onnxruntime-linux-aarch64-1.31.1/lib/libonnxruntime.so.1.31.1"),
		"onnxruntime-osx-arm64-1.31.1.tgz":     tgz(t, "./onnxruntime-osx-arm64-1.31.1/lib/libonnxruntime.1.31.1.dylib"),
		"onnxruntime-win-x64-1.31.1.zip":       zipped(t, "onnxruntime-win-x64-1.31.1/lib/onnxruntime.dll"),
	}
}

func TestRunsAtOnceInstallTheReleaseOnce(t *testing.T) {
	for _, p := range []platform{linux, {"linux", "arm64"}, {"darwin", "arm64"}, {"windows", "amd64"}} {
		in, requests := freshMachine(t, p, releases(t))
		dir, err := cacheDir(p)
		must(t, errors.Join(err, os.MkdirAll(filepath.Join(dir+".work", "left by a killed run"), 0o755)))
		var runs sync.WaitGroup
		for range 3 {
			runs.Go(func() {
				want := Library{filepath.Join(dir, p.libraryName()), Version, "cache"}
				if got, err := in.setup(t.Context()); got != want {
					t.Errorf("%v: got %v, %v", p, got, err)
				}
			})
		}
		runs.Wait()
		installed, _ := os.ReadDir(dir)
		if _, err := os.Stat(dir + ".work"); err == nil || requests.Load() != 1 || len(installed) != 1 {
			t.Errorf("%v: %d downloads installed %v; work folder: %v", p, requests.Load(), installed, err)
		}
	}
}

// fakeNPM puts an npm on PATH that delivers archive, and returns its integrity.
func fakeNPM(t *testing.T, archive []byte) string {
	if runtime.GOOS == "windows" {
		t.Skip("the stand-in for npm is a shell script")
	}
	dir := os.Getenv("PATH")
	script := fmt.Sprintf("#!/bin/sh\n[ \"$1 $2\" = 'pack onnxruntime-node@1.31.1' ] && PATH=/bin:/usr/bin cp '%s/archive' onnxruntime-node-1.31.1.tgz\n", dir)
	must(t, errors.Join(os.WriteFile(filepath.Join(dir, "archive"), archive, 0o644), os.WriteFile(filepath.Join(dir, "npm"), []byte(script), 0o755)))
	hash := sha512.Sum512(archive)
	return "sha512-" + base64.StdEncoding.EncodeToString(hash[:])
}

func TestNPMComesFirstAndIsVerified(t *testing.T) {
	in, requests := freshMachine(t, linux, nil)
	integrity := fakeNPM(t, tgz(t, "package/bin/napi-v6/linux/x64/libonnxruntime.so.1", "package/README.md"))
	in.npmIntegrity, in.Retry = npmIntegrity, true
	_, err := in.setup(t.Context())
	wantError(t, err, "pinned SHA-512", "404")

	requests.Store(0)
	var finished bool
	in.npmIntegrity, in.Progress = integrity, func(done, total int64) { finished = done == total }
	if _, err := in.setup(t.Context()); err != nil || requests.Load() != 0 || !finished {
		t.Errorf("error %v, %d requests for the release, progress finished: %v", err, requests.Load(), finished)
	}
}

func TestFailureIsRememberedUntilARetry(t *testing.T) {
	files := releases(t)
	whole := files[linuxRelease]
	files[linuxRelease] = whole[:len(whole)-3]
	in, requests := freshMachine(t, linux, files)
	_, err := in.setup(t.Context())
	wantError(t, err, "npm is not installed", "unpack", libraryVariable)

	files[linuxRelease] = whole
	_, err = in.setup(t.Context())
	wantError(t, err, "within the hour")
	in.Retry = true
	if _, err := in.setup(t.Context()); err != nil || requests.Load() != 2 {
		t.Errorf("the retry: %v, after %d requests", err, requests.Load())
	}
}

func TestDamagedCacheIsReplaced(t *testing.T) {
	in, requests := freshMachine(t, linux, releases(t))
	library, err := in.setup(t.Context())
	must(t, errors.Join(err, os.WriteFile(library.Path, []byte("\x7fELF and no more"), 0o755)))
	if again, err := in.setup(t.Context()); again != library || requests.Load() != 2 {
		t.Errorf("got %v, %v after %d requests", again, err, requests.Load())
	}
}

func TestNothingIsInstalledOfflineOrAgainstTheUsersChoice(t *testing.T) {
	in, requests := freshMachine(t, linux, releases(t))
	old := filepath.Join(t.TempDir(), "libonnxruntime.so")
	must(t, os.WriteFile(old, []byte("1.9.0"), 0o644))
	for _, choice := range []string{old, filepath.Dir(old)} {
		t.Setenv(libraryVariable, choice)
		_, err := in.setup(t.Context())
		wantError(t, err, libraryVariable, "1.9.0", "1.31 or later")
	}

	t.Setenv(libraryVariable, "")
	t.Setenv("MIRA_OFFLINE", "1")
	if _, err := in.setup(t.Context()); !errors.Is(err, download.ErrOffline) || requests.Load() != 0 {
		t.Errorf("got %v after %d requests", err, requests.Load())
	}
}

func TestSystemLibraryIsUsedIfNewEnough(t *testing.T) {
	in, _ := freshMachine(t, linux, nil)
	var dirs []string
	for _, version := range []string{"1.30.9", "1.32.0"} {
		dirs = append(dirs, t.TempDir())
		must(t, os.WriteFile(filepath.Join(dirs[len(dirs)-1], "libonnxruntime.so.1"), []byte(version), 0o644))
	}
	t.Setenv("LD_LIBRARY_PATH", strings.Join(dirs, string(filepath.ListSeparator)))
	if got, err := in.setup(t.Context()); got.Version != "1.32.0" || got.Origin != "system" {
		t.Errorf("got %v, %v", got, err)
	}
}
