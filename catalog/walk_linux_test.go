package catalog

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
)

func TestLinksAreFollowedButNoFolderIsEnteredTwice(t *testing.T) {
	l := newLibrary(t, "arrow", "a/one.wav", "../outside/sub/two.wav", "../outside/three.wav", "../beside.wav")
	for link, target := range map[string]string{
		"a/loop": "..", "a/self": "self", "up": "..", "shortcut": "a", "file.wav": "a/one.wav", "dangling.wav": "nowhere",
		"link1": "../outside/sub", "link2": "../outside", "link3": "../outside", "../outside/back": "../music",
	} {
		check(os.Symlink(target, l.path(link)))
	}
	l.wantWalk(l.music, "a/one", "dangling (missing)", "file", "link1/two", "link2/three")
}

func TestPipesNeverBlockARun(t *testing.T) {
	l := newLibrary(t, "arrow", "a.wav")
	check(syscall.Mkfifo(l.path("pipe.mp3"), 0o666))
	check(syscall.Mkfifo(l.path("pipe"), 0o666))
	if s := l.update(counts{decoded: 2}); s.Skipped.Count != 1 || s.Failed.Count != 1 || !strings.Contains(s.Failed.First[0].Text, "pipe") {
		t.Errorf("skipped %v, failed %v", s.Skipped, s.Failed)
	}
}

func TestAnUnreadableFolderIsNamedAndKeepsItsRows(t *testing.T) {
	l := newLibrary(t, "arrow", "a.wav", "locked/b.wav")
	l.update(counts{decoded: 2})
	check(os.Chmod(l.path("locked"), 0))
	defer func() { check(os.Chmod(l.path("locked"), 0o777)) }()
	if os.Geteuid() == 0 { // Root reads every folder, so this thread opens files as nobody.
		out := filepath.Dir(l.output)
		for _, dir := range []string{out, filepath.Dir(out), filepath.Dir(filepath.Dir(out))} {
			check(os.Chmod(dir, 0o777))
		}
		runtime.LockOSThread()
		check(syscall.Setfsuid(65534))
		defer func() { check(syscall.Setfsuid(0)) }()
		if _, err := os.ReadFile(l.output); err != nil {
			t.Skipf("only root can reach the temporary folder: %v", err)
		}
	}
	if s := l.update(counts{unchanged: 1, kept: 1}); s.Unreadable.Count != 1 || filepath.Base(s.Unreadable.First[0].Path) != "locked" {
		t.Errorf("unreadable: %v", s.Unreadable)
	}
}

func TestOddNamesSurviveEveryFormat(t *testing.T) {
	eachFormat(t, func(t *testing.T, format string) {
		names := []string{"caf\xe9.wav", "caf\xe8.wav", " spaces .wav", "line\r\nbreak.wav", `"quote", ;.wav`, "-1.wav", "'=x.wav", "\ufffd.wav"}
		l := newLibrary(t, format, names...)
		l.update(counts{decoded: len(names)})
		l.update(counts{unchanged: len(names)})
		l.wantFresh()
		if tracks, _, err := Walk(t.Context(), []string{l.output}, l.opts); err != nil || len(tracks) != len(names) {
			t.Errorf("as a list, the catalog gives %v, %v", tracks, err)
		}
		for _, row := range l.rows() {
			must(os.Stat(row.Path))
		}
	})
}
