package models

import (
	"context"
	"errors"
	"fmt"
	"time"
)

// Options say where [Open] reports. The zero value is silent.
type Options struct {
	Notice   func(message string)
	Progress func(done, total int64) // bytes of a download
}

func (o Options) notice(format string, args ...any) {
	if o.Notice != nil {
		o.Notice(fmt.Sprintf(format, args...))
	}
}

// autoPatience is how long [Auto] waits for the published weights.
const autoPatience = 5 * time.Second

// Open returns the bundle [Auto], [Choi], [Builtin] or that in a folder, ready
// to use. An empty name means Auto. The published weights come from the cache,
// or else once from MIRA_WEIGHTS or their pinned address.
func Open(ctx context.Context, name string, opts Options) (*Bundle, error) {
	if name == Auto || name == "" {
		return openAuto(ctx, opts)
	}
	b, err := Load(name)
	if err != nil || b.manifest.Network.Kind != kindPublished {
		return b, err
	}
	if b.published, err = getPublished(ctx, opts); err != nil {
		return nil, fmt.Errorf("model %s: %w", name, err)
	}
	return b, nil
}

func openAuto(ctx context.Context, opts Options) (*Bundle, error) {
	impatient, cancel := context.WithTimeout(ctx, autoPatience)
	defer cancel()
	b, err := Open(impatient, Choi, Options{Progress: opts.Progress})
	var missing *noWeightsError
	if !errors.As(err, &missing) || ctx.Err() != nil {
		return b, err
	}
	if impatient.Err() != nil {
		missing.cause = fmt.Errorf("no download within %v", autoPatience)
	}
	opts.notice("using model %s: the weights of %s are not here (%v); `mira models pull` fetches them", Builtin, Choi, missing.cause)
	return Load(Builtin)
}
