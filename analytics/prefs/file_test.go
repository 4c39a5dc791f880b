package prefs

import (
	"bytes"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

const fixture = "../../testdata/formats/prefs-v1.json"

func readFixture(tb testing.TB) string {
	data, err := os.ReadFile(fixture)
	if err != nil {
		tb.Fatal(err)
	}
	return string(data)
}

func TestFixtureOpensAndGenerates(t *testing.T) {
	m, err := Load(fixture)
	if err != nil {
		t.Fatal(err)
	}
	l := library(t, m, LibraryOptions{})
	if len(l.Genres()) != 4 || m.Quality.Users != 300 || len(drawUsers(t, l, 10)[9].Genres) == 0 {
		t.Errorf("model = %+v", m)
	}
}

func TestSavedModelIsEqualAndHoldsNoIDs(t *testing.T) {
	plays, labels := smallPopulation(t, 1000)
	want, path := mustFit(t, plays, labels, FitOptions{Bootstrap: 2}).Model, filepath.Join(t.TempDir(), "model.json")
	if err := want.Save(path); err != nil {
		t.Fatal(err)
	}
	if got, err := Load(path); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("loaded %+v, %v", got, err)
	}
	data, _ := os.ReadFile(path)
	if bytes.Contains(data, []byte("listener")) || bytes.Contains(data, []byte("genre-001.")) {
		t.Error("the file names a user or an item")
	}
}

func TestBadFilesAreExplained(t *testing.T) {
	good := readFixture(t)
	for text, want := range map[string]string{
		"user,item\n": "line 1: not a preference model",
		`{"a": 1}`:    "mira prefs fit",
		strings.Replace(good, `"version": 1`, `"version": 2`, 1):           "upgrade Mira",
		strings.Replace(good, `"genre_count": 4`, `"genre_count": "4"`, 1): `unexpected string in "genre_count"`,
		strings.Replace(good, `"genre_count": 4`, `"genre_count": 5`, 1):   "genres must list",
		strings.Replace(good, `"min_load": 30`, `"min_load": -1`, 1):       "min_load",
	} {
		if _, err := decode(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error = %v, want %q", err, want)
		}
	}
	if _, err := decode(strings.NewReader("\ufeff" + good)); err != nil {
		t.Errorf("with a byte-order mark: %v", err)
	}
}

func FuzzDecode(f *testing.F) {
	withoutQuality, _, _ := strings.Cut(readFixture(f), ",\n \"quality\"")
	f.Add(withoutQuality + "}")
	f.Fuzz(func(t *testing.T, text string) {
		m, err := decode(strings.NewReader(text))
		if err != nil || m.MaxLoad > 1e5 || m.GenreCount > 200 {
			return
		}
		if l, err := NewLibrary(m, LibraryOptions{}); err == nil {
			for _, u := range drawUsers(t, l, 20) {
				if !isShare(u.Shares[0]) {
					t.Fatalf("user %+v", u)
				}
			}
		}
	})
}
