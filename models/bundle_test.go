package models

import (
	"context"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/mira/mira/convnet"
	"github.com/mira/mira/svm"
)

var goEngine = convnet.Options{Engine: convnet.Go}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("got error %v, want one with %q", err, text)
	}
}

// signClassifier tells whether the last of dims values is "high" or "low".
func signClassifier(t *testing.T, name string, dims int, seed uint64) Classifier {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 0))
	var data svm.Data
	for i := range 12 {
		row := make([]float32, dims)
		row[dims-1] = float32(1-i%2*2) + random.Float32()/10
		data.Rows, data.Labels = append(data.Rows, row), append(data.Labels, []string{"high", "low"}[i%2])
	}
	return Classifier{Name: name, Model: must(svm.Fit(t.Context(), data, svm.Settings{C: 8, Gamma: 0.5}))}
}

func fileNames(dir string) (names []string) {
	for _, entry := range must(os.ReadDir(dir)) {
		names = append(names, entry.Name())
	}
	return names
}

func TestWithAddsOrReplacesAndKeepsTheEmbeddingID(t *testing.T) {
	base := must(Load(Builtin))
	added := must(base.With(signClassifier(t, "language", 160, 1)))
	replaced := must(added.With(signClassifier(t, "Language", 160, 2)))
	if n := len(base.Classifiers()); len(added.Classifiers()) != n+1 || len(replaced.Classifiers()) != n+1 {
		t.Errorf("%d, %d and %d classifiers", n, len(added.Classifiers()), len(replaced.Classifiers()))
	}
	if base.ID() == added.ID() || added.ID() == replaced.ID() || base.EmbeddingID() != replaced.EmbeddingID() {
		t.Errorf("ids %s, %s, %s; embedding ids %s, %s", base.ID(), added.ID(), replaced.ID(), base.EmbeddingID(), replaced.EmbeddingID())
	}
	embedding := make([]float32, 160)
	embedding[159] = -1
	if labels := must(replaced.Classify(embedding, nil)); labels[3].Classifier != "language" || labels[3].Class != "low" {
		t.Errorf("got %v", labels[3])
	}
	described := signClassifier(t, "language", 160, 1)
	described.Scores, described.Training = map[string]float64{"accuracy": 1}, Training{Data: "other words"}
	if id := must(base.With(described)).ID(); id != added.ID() {
		t.Errorf("prose changed the id from %s to %s", added.ID(), id)
	}
}

func TestWithRefusesWhatACatalogCouldNotHold(t *testing.T) {
	base := must(Load(Builtin))
	for name, text := range map[string]string{
		"artist": "already has a column", "Duration S": "already has a column", "tempo": "already has a column",
		"genre_p": "clash", "../x": "cannot name a column", "": "cannot name a column",
	} {
		_, err := base.With(signClassifier(t, name, 160, 1))
		wantError(t, err, text)
	}
	_, err := base.With(signClassifier(t, "short", 7, 1))
	wantError(t, err, "trained on 7 values")
}

func TestSaveLoadAndPackKeepTheID(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new", "bundle")
	first := must(must(Load(Builtin)).With(signClassifier(t, "language", 160, 1)))
	second := must(first.With(signClassifier(t, "language", 160, 2)))
	for _, b := range []*Bundle{first, second} {
		if err := b.Save(dir); err != nil {
			t.Fatal(err)
		}
		if saved, packed := must(Load(dir)), must(Unpack(must(b.Pack(t.Context())))); saved.ID() != b.ID() || packed.ID() != b.ID() {
			t.Errorf("%s came back as %s and %s", b.ID(), saved.ID(), packed.ID())
		}
		if names := fileNames(dir); len(names) != len(b.manifest.files())+1 {
			t.Errorf("the folder holds %q", names)
		}
	}
}

func TestAFailedSaveLeavesTheOldBundle(t *testing.T) {
	dir := t.TempDir()
	old := must(Load(Builtin))
	next := must(must(old.With(signClassifier(t, "genre", 160, 1))).With(signClassifier(t, "language", 160, 1)))
	obstacle := filepath.Join(dir, next.manifest.Classifiers[3].Model.Name, "x")
	if err := errors.Join(old.Save(dir), os.MkdirAll(obstacle, 0o777)); err != nil {
		t.Fatal(err)
	}
	if next.Save(dir) == nil {
		t.Fatal("saving over a folder succeeded")
	}
	if id := must(Load(dir)).ID(); id != old.ID() {
		t.Errorf("the folder holds %s, want %s", id, old.ID())
	}
}

func TestConcurrentUpdatesLoseNoClassifier(t *testing.T) {
	dir := t.TempDir()
	var jobs sync.WaitGroup
	for _, name := range []string{"a", "b", "c"} {
		c := signClassifier(t, name, 160, 1)
		jobs.Go(func() {
			err := Update(dir, func(b *Bundle) (*Bundle, error) {
				if b == nil {
					b = must(Load(Builtin))
				}
				return b.With(c)
			})
			if err != nil {
				t.Error(err)
			}
		})
	}
	jobs.Wait()
	if n := len(must(Load(dir)).Classifiers()); n != 6 {
		t.Errorf("%d classifiers, want 6", n)
	}
}

func TestAnUpdateThatWaitsCanBeStopped(t *testing.T) {
	dir := t.TempDir()
	err := Update(dir, func(*Bundle) (*Bundle, error) {
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		return nil, UpdateContext(ctx, dir, func(*Bundle) (*Bundle, error) { return nil, errors.New("it did not wait") })
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestSaveRefusesAnotherProgramsManifest(t *testing.T) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, manifestName), []byte(`{"name": "a web app"}`), 0o666); err != nil {
		t.Fatal(err)
	}
	wantError(t, must(Load(Builtin)).Save(dir), "not the manifest of a Mira bundle")
	if names := fileNames(dir); !slices.Equal(names, []string{manifestName}) {
		t.Errorf("the folder holds %q", names)
	}
}

// edited saves the built-in bundle with one change to its manifest's text.
func edited(t *testing.T, from, to string) string {
	t.Helper()
	dir := t.TempDir()
	b := must(Load(Builtin))
	text := string(must(b.manifestText()))
	if !strings.Contains(text, from) {
		t.Fatalf("the manifest has no %s", from)
	}
	text = strings.Replace(text, from, to, 1)
	if err := errors.Join(b.Save(dir), os.WriteFile(filepath.Join(dir, manifestName), []byte(text), 0o666)); err != nil {
		t.Fatal(err)
	}
	return dir
}

func TestLoadExplainsADamagedBundle(t *testing.T) {
	for _, c := range []struct{ from, to, want string }{
		{`"mira_bundle": 1`, `"mira_bundle": 3`, "upgrade Mira"},
		{`"hop"`, `"hops"`, `unknown field "hops"`},
		{`"sha256": "`, `"sha256": "0`, "does not have the SHA-256"},
		{`"file": "`, `"file": "../`, "not the name of a file in the bundle's folder"},
		{`"file": "`, `"file": "x`, "xweights"},
		{`"bands": 96`, `"bands": 64`, "96 bands"},
		{`"blues"`, `"blue"`, "has the classes"},
		{`"check": [`, `"check": [1,`, "161 values"},
	} {
		_, err := Load(edited(t, c.from, c.to))
		wantError(t, err, c.want)
	}
	_, err := Load(t.TempDir())
	wantError(t, err, "a folder with a manifest.json")
}

func TestTheCheckVectorCatchesAChangedFrontEnd(t *testing.T) {
	original := must(Load(Builtin))
	must(original.NewEmbedder(t.Context(), goEngine)).Close()
	for from, to := range map[string]string{
		`"hop": 256`: `"hop": 250`, `"window": 512`: `"window": 1024`, `"high_hz": 6000`: `"high_hz": 5500`,
		`"low_hz": 0`: `"low_hz": 30`, `"range_db": 80`: `"range_db": 70`,
	} {
		b := must(Load(edited(t, from, to)))
		_, err := b.NewEmbedder(t.Context(), goEngine)
		wantError(t, err, "misses its check vector")
		if b.EmbeddingID() == original.EmbeddingID() {
			t.Errorf("%s kept the embedding's id", to)
		}
	}
}

func FuzzManifest(f *testing.F) {
	f.Add(must(must(Load(Builtin)).manifestText()))
	f.Fuzz(func(t *testing.T, data []byte) {
		m, err := parseManifest(data)
		for _, file := range m.files() {
			if err == nil && (!filepath.IsLocal(file.Name) || filepath.Base(file.Name) != file.Name) {
				t.Errorf("accepted the file %q", file.Name)
			}
		}
	})
}
