package convnet

import (
	"errors"
	"math"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/mira/mira/internal/onnxrt"
	"github.com/mira/mira/internal/onnxrt/onnxrttest"
)

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got error %v, want one with %q", err, part)
		}
	}
}

func TestEnginesAgree(t *testing.T) {
	network := randomNetwork(t)
	want := embed(t, open(t, network, Options{Engine: Go}), noise(3))
	engine := open(t, network, Options{})
	if engine.Kind() != ONNX {
		t.Fatalf("auto chose %s", engine.Kind())
	}
	got := embed(t, engine, noise(3))
	if d := max(distance(got.Embedding, want.Embedding), distance(got.Tags, want.Tags)); !(d < 1e-4) || len(got.Tags) != len(network.Tags()) {
		t.Errorf("the engines differ by %g, with %d tags", d, len(got.Tags))
	}
}

func TestFirstBlockOutsideTheRuntimeChangesNoBit(t *testing.T) {
	if formFor(CPU) != afterFirstPool {
		t.Skip("this processor leaves the first block to the runtime")
	}
	onnxrttest.Library(t)
	library, err := onnxrt.Setup(t.Context(), onnxrt.Options{})
	if err != nil {
		t.Fatal(err)
	}
	network := randomNetwork(t)
	inside, err := openONNX(library, network, inStrips, Options{Device: CPU, Batch: 1})
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = inside.Close() }()
	outside := open(t, network, Options{Engine: ONNX})
	for seed := range uint64(4) {
		if got, want := embed(t, outside, noise(seed)), embed(t, inside, noise(seed)); !reflect.DeepEqual(got, want) {
			t.Errorf("spectrogram %d: the embeddings differ by %g", seed, distance(got.Embedding, want.Embedding))
		}
	}
}

func TestResultIsTheSameAloneTogetherAndInABatch(t *testing.T) {
	network := randomNetwork(t)
	spectrograms := [][]float32{noise(3), noise(4), noise(5)}
	eachEngine(t, func(t *testing.T, kind Kind) {
		engine := open(t, network, Options{Engine: kind})
		var alone []Output
		for _, spectrogram := range spectrograms {
			alone = append(alone, embed(t, engine, spectrogram))
		}
		if distance(alone[0].Embedding, alone[1].Embedding) < 0.01 {
			t.Error("two spectrograms give one embedding")
		}
		if batch, err := engine.runner.run(spectrograms); err != nil || !reflect.DeepEqual(batch, alone) {
			t.Errorf("a batch differs from its items alone (error %v)", err)
		}
		for _, engine := range []*Engine{engine, open(t, network, Options{Engine: kind, Batch: 4})} {
			var calls sync.WaitGroup
			for i := range 2 * len(spectrograms) {
				calls.Go(func() {
					if got, err := engine.Embed(spectrograms[i/2]); err != nil || !reflect.DeepEqual(got, alone[i/2]) {
						t.Errorf("concurrent call %d differs from one alone (error %v)", i, err)
					}
				})
			}
			calls.Wait()
		}
	})
}

// gatedRunner reports each batch's size, and echoes it once it is let through.
type gatedRunner struct {
	sizes   chan int
	proceed chan error
}

func (g gatedRunner) run(spectrograms [][]float32) (outputs []Output, err error) {
	g.sizes <- len(spectrograms)
	for _, spectrogram := range spectrograms {
		outputs = append(outputs, Output{Embedding: spectrogram})
	}
	return outputs, <-g.proceed
}

func (gatedRunner) close() error { return nil }

func TestBatcherJoinsWaitingCallsAndSharesAFailure(t *testing.T) {
	gate := gatedRunner{make(chan int), make(chan error)}
	b, failure := newBatcher(gate, 3), errors.New("out of memory")
	var calls sync.WaitGroup
	call := func(id float32, want error) {
		calls.Go(func() {
			outputs, err := b.run([][]float32{{id}})
			if !errors.Is(err, want) || err == nil && outputs[0].Embedding[0] != id {
				t.Errorf("call %v got %v, %v", id, outputs, err)
			}
		})
	}
	call(0, nil)
	<-gate.sizes
	var running error
	for _, next := range []error{nil, failure} {
		for id := range 3 {
			call(float32(id+1), next)
		}
		for len(b.requests) < 3 {
			runtime.Gosched()
		}
		gate.proceed <- running
		if size := <-gate.sizes; size != 3 {
			t.Fatalf("a batch of %d, want 3", size)
		}
		running = next
	}
	gate.proceed <- running
	calls.Wait()
	if err := b.close(); err != nil {
		t.Error(err)
	}
}

func TestMissingProviderSaysWhatToInstall(t *testing.T) {
	onnxrttest.Library(t)
	network := randomNetwork(t)
	missing := 0
	for _, device := range []Device{CUDA, TensorRT, CoreML, DirectML} {
		engine, err := Open(t.Context(), network, Options{Device: device})
		if err == nil {
			_ = engine.Close() // this machine has the device
			continue
		}
		missing++
		wantError(t, err, string(device), "install", "MIRA_ONNXRUNTIME")
	}
	if missing == 0 {
		t.Error("no system has both Core ML and DirectML")
	}
}

func TestWithoutTheRuntime(t *testing.T) {
	t.Setenv("MIRA_ONNXRUNTIME", filepath.Join(t.TempDir(), "absent"))
	network := randomNetwork(t)
	var notices []string
	engine, err := Open(t.Context(), network, Options{Notice: func(line string) { notices = append(notices, line) }})
	if err != nil || engine.Kind() != Go || len(notices) != 1 || !strings.HasPrefix(notices[0], "using the Go engine") {
		t.Fatalf("auto: error %v, notices %q", err, notices)
	}
	for _, opts := range []Options{{Engine: ONNX}, {Device: CUDA}} {
		if _, err := Open(t.Context(), network, opts); err == nil {
			t.Errorf("%+v fell back on the Go engine", opts)
		}
	}
}

func TestEngineRefusesBadUse(t *testing.T) {
	network := randomNetwork(t)
	_, err := Open(t.Context(), network, Options{Engine: "tpu"})
	wantError(t, err, "auto, onnx, go")
	_, err = Open(t.Context(), network, Options{Device: "gpu"})
	wantError(t, err, "cpu, cuda")
	_, err = Open(t.Context(), network, Options{Engine: Go, Device: CUDA})
	wantError(t, err, "only on the CPU")

	eachEngine(t, func(t *testing.T, kind Kind) {
		engine := open(t, network, Options{Engine: kind})
		_, err := engine.Embed(make([]float32, 7))
		wantError(t, err, "96 bands by 1360 frames")
		broken := noise(1)
		broken[5000] = float32(math.NaN())
		_, err = engine.Embed(broken)
		wantError(t, err, "NaN")
		if err := engine.Close(); err != nil {
			t.Fatal(err)
		}
		_, err = engine.Embed(noise(1))
		wantError(t, err, "closed")
	})
}

func BenchmarkEmbed(b *testing.B) {
	network, spectrogram := randomNetwork(b), noise(3)
	for _, kind := range []Kind{ONNX, Go} {
		b.Run(string(kind), func(b *testing.B) {
			engine := open(b, network, Options{Engine: kind})
			for b.Loop() {
				embed(b, engine, spectrogram)
			}
			b.ReportMetric(b.Elapsed().Seconds()*1000/float64(b.N), "ms/track")
		})
	}
}

func BenchmarkOpen(b *testing.B) {
	onnxrttest.Library(b)
	network := randomNetwork(b)
	for b.Loop() {
		engine, err := Open(b.Context(), network, Options{Engine: ONNX})
		if err != nil {
			b.Fatal(err)
		}
		_ = engine.Close()
	}
}
