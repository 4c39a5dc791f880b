//go:build unix

package audio

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"syscall"
	"testing"
	"time"
)

func TestAPipeIsRefusedWithoutWaiting(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe.wav")
	if err := syscall.Mkfifo(path, 0o600); err != nil {
		t.Fatal(err)
	}
	_, sniffed := Sniff(path)
	if _, err := readerWith(t, Options{}).Read(t.Context(), path); !errors.Is(err, ErrNotAudio) || !errors.Is(sniffed, ErrNotAudio) {
		t.Errorf("Read gave %v, and Sniff %v", err, sniffed)
	}
}

func TestOddNamesReachFFmpegAsNames(t *testing.T) {
	content := contentOf(t, transcode(t, saveAs(t, "in.wav", monoWAV(sweep, 3, 16000)), "-c:a alac x.m4a")[0])
	t.Chdir(t.TempDir())
	names := []string{"-y", "pipe:0", "Déjà 'vu' %d $x|\n.m4a"}
	if runtime.GOOS == "linux" {
		names = append(names, "caf\xe9.m4a")
	}
	for _, name := range names {
		writeFile(t, name, content, 0o600)
		expectSweep(t, trackAt(t, readerWith(t, Options{}), name).Excerpts[0], 0, 3e-4)
	}
}

func TestFFmpegThatHangsOrDiesIsUnfinished(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("PATH", dir+string(os.PathListSeparator)+os.Getenv("PATH"))
	for _, script := range []string{"exec sleep 600", "kill -9 $$"} {
		writeFile(t, filepath.Join(dir, "ffmpeg"), []byte("#!/bin/sh\n"+script+"\n"), 0o700)
		reader := readerWith(t, Options{FFmpegTimeout: 100 * time.Millisecond})
		if _, err := reader.Read(t.Context(), saveAs(t, "x.m4a", []byte(mp4Start))); !errors.Is(err, ErrUnfinished) {
			t.Errorf("%s: got %v", script, err)
		}
	}
}
