package main

import (
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/mira/mira/convnet"
	"github.com/mira/mira/models"
	"github.com/mira/mira/tools/internal/corpus"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// textures are clips of two classes, rough and smooth. A third are valid rows.
func textures(count int) (clips []corpus.Clip) {
	random := rand.New(rand.NewPCG(1, 1))
	for i := range count {
		class := [...]string{"smooth", "rough"}[i%2]
		clip := corpus.Clip{Genre: class, Mood: class, Artist: string(rune('a' + i)), Valid: i%3 == 0}
		for range convnet.Bands * convnet.Frames {
			clip.Spectrogram = append(clip.Spectrogram, -float32(3+50*(i%2))*random.Float32())
		}
		clips = append(clips, clip)
	}
	return clips
}

func TestMakeWritesTheBundleAndItsScores(t *testing.T) {
	if testing.Short() {
		t.Skip("embeds a hundred spectrograms")
	}
	m := maker{clips: textures(18), candidates: []candidate{{0, 3, -9}, {copies, 0, -9}}, root: t.TempDir(), log: io.Discard}
	page := filepath.Join(m.root, "docs", "model-builtin.md")
	must(t, os.Mkdir(filepath.Dir(page), 0o755))
	must(t, os.WriteFile(page, []byte("above\n"+scoresStart+"stale\n"+scoresEnd+"below\n"), 0o644))
	weights := convnet.RandomWeights(1)
	statistics, err := convnet.Measure(t.Context(), weights, [][]float32{m.clips[0].Spectrogram, m.clips[1].Spectrogram}, 0)
	must(t, err)
	network := corpus.Network{Weights: weights, Statistics: statistics}
	must(t, m.make(t.Context(), builtinSpec(), network, network))

	bundle, err := models.Load(filepath.Join(m.root, "models", "embedded", "builtin"))
	must(t, err)
	if mood, _ := bundle.Classifier("mood"); mood.Training.Tracks != 18 || mood.Scores["valid_accuracy"] != 1 {
		t.Errorf("training %+v, scores %v", mood.Training, mood.Scores)
	}
	data, err := os.ReadFile(page)
	must(t, err)
	if text := string(data); !strings.HasPrefix(text, "above\n") || !strings.HasSuffix(text, "below\n") ||
		strings.Contains(text, "stale") || !strings.Contains(text, "| rough | 3 | 100% | 100% | - |") {
		t.Errorf("the page is:\n%s", text)
	}
}

func TestCopiesStayInTheirClipsSplitAndGroup(t *testing.T) {
	clips := []embedded{
		{Clip: corpus.Clip{Path: "blues/blues.00021.mp3", Genre: "blues"}},
		{Clip: corpus.Clip{Path: "blues/blues.00031.mp3", Genre: "blues", Valid: true}},
		{Clip: corpus.Clip{Path: "unlabelled.mp3"}},
	}
	groups := rows(clips, targets()[0], 0, 1+copies, inTrain).Groups
	if got := strings.Join(groups, ""); got != strings.Repeat("blues.0002", 1+copies) {
		t.Errorf("the groups are %q", groups)
	}
}

func TestScoresOfFourAnswers(t *testing.T) {
	as := answers{{"a", "a", 0.9, 0.9}, {"a", "b", 0.9, 0.1}, {"b", "b", 0.5, 0.5}, {"b", "b", 0.5, 0.5}}
	members, named := as.of("b")
	for name, pair := range map[string][2]float64{
		"accuracy":          {as.accuracy(), 0.75},
		"recall":            {members.accuracy(), 1},
		"precision":         {named.accuracy(), 2.0 / 3},
		"calibration error": {as.calibrationError(), (0.4 + 0.5) / 2},
		"log loss":          {as.logLoss(), -math.Log(0.9*0.1*0.5*0.5) / 4},
	} {
		if math.Abs(pair[0]-pair[1]) > 1e-12 {
			t.Errorf("%s is %v, want %v", name, pair[0], pair[1])
		}
	}
	if label, count := as.commonestMistake(); label != "b" || count != 1 {
		t.Errorf("the commonest mistake is %s, %d times", label, count)
	}
}
