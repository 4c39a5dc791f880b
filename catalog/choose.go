package catalog

import (
	"context"
	"fmt"

	"github.com/mira/mira/models"
)

// OpenBundle is [models.Open] for a run that updates the catalog at output.
// [models.Auto] then means the model that made the catalog, so that neither a
// lost connection nor a forgotten flag has a whole library labelled again.
func OpenBundle(ctx context.Context, name, output string, opts models.Options) (*models.Bundle, error) {
	old, err := openOutput(output) // An empty name is no file.
	if err != nil {
		return nil, err
	}
	old.close()
	made := old.info.Model
	if made == "" || name != models.Auto && name != "" {
		return models.Open(ctx, name, opts)
	}
	for _, name := range []string{models.Choi, models.Builtin} {
		if b, err := models.Load(name); err != nil {
			return nil, err
		} else if b.ID() != made {
			continue
		}
		if _, better := models.LocalWeights(); better && name == models.Builtin && opts.Notice != nil {
			opts.Notice(fmt.Sprintf("staying with model %s, which made %s; --model %s labels it anew", name, output, models.Choi))
		}
		return models.Open(ctx, name, opts)
	}
	return nil, fmt.Errorf("%s was made by model %s, which does not come with this Mira: name its folder with --model, "+
		"or switch to --model %s or %s", output, made, models.Choi, models.Builtin)
}
