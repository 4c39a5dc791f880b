//go:build deps

// Package mira pins the module's dependencies until the packages that use them exist.
package mira

import (
	_ "github.com/apache/arrow/go/v17/arrow/ipc"
	_ "github.com/apache/arrow/go/v17/parquet/pqarrow"
	_ "github.com/dhowden/tag"
	_ "github.com/go-audio/audio"
	_ "github.com/go-audio/riff"
	_ "github.com/go-audio/wav"
	_ "github.com/gofrs/flock"
	_ "github.com/jfreymuth/oggvorbis"
	_ "github.com/jfreymuth/vorbis"
	_ "github.com/klauspost/compress/zstd"
	_ "github.com/mewkiz/flac"
	_ "github.com/mjibson/go-dsp/fft"
	_ "github.com/nats-io/nats-server/v2/server"
	_ "github.com/nats-io/nats.go/jetstream"
	_ "github.com/rogpeppe/go-internal/testscript"
	_ "github.com/schollz/progressbar/v3"
	_ "github.com/sjwhitworth/golearn/evaluation"
	_ "github.com/sjwhitworth/golearn/knn"
	_ "github.com/spf13/cobra"
	_ "github.com/yalue/onnxruntime_go"
	_ "golang.org/x/sync/errgroup"
	_ "golang.org/x/sys/cpu"
	_ "golang.org/x/term"
	_ "golang.org/x/text/encoding/charmap"
	_ "gonum.org/v1/gonum/optimize"
	_ "gonum.org/v1/plot/plotter"
	_ "google.golang.org/protobuf/encoding/protowire"
	_ "pgregory.net/rapid"
)
