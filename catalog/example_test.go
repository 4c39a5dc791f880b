package catalog_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/mira/mira/catalog"
	"github.com/mira/mira/convnet"
	"github.com/mira/mira/internal/synth"
	"github.com/mira/mira/models"
)

func ExampleUpdate() {
	music := makeMusic()
	defer func() { _ = os.RemoveAll(music) }()
	output := filepath.Join(music, "catalog.arrow")

	bundle, err := models.Load(models.Builtin)
	if err != nil {
		panic(err)
	}
	opts := catalog.Options{Engine: convnet.Options{Engine: convnet.Go}}
	for range 2 {
		summary, err := catalog.Update(context.Background(), output, bundle, []string{music}, opts)
		if err != nil {
			panic(err)
		}
		fmt.Println(summary.Decoded, "decoded,", summary.Unchanged, "unchanged")
	}
	for row, err := range catalog.Rows(output) {
		if err != nil {
			panic(err)
		}
		fmt.Println(row.Item, row.Seconds, row.Labels[0].Classifier, len(row.Embedding))
	}
	// Output:
	// 1 decoded, 0 unchanged
	// 0 decoded, 1 unchanged
	// song 5 genre 160
}

// makeMusic returns a new folder with one synthetic clip.
func makeMusic() string {
	dir, err := os.MkdirTemp("", "music")
	if err == nil {
		err = synth.WriteWAV(filepath.Join(dir, "song.wav"), synth.Styles()[0].Clip(1, 5, 12000), 12000)
	}
	if err != nil {
		panic(err)
	}
	return dir
}
