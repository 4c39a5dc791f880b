package convnet

import (
	"slices"
	"testing"

	"github.com/mira/mira/internal/onnx"
	"github.com/mira/mira/internal/onnxrt/onnxrttest"
)

// echoModel gives back its input as "same" and, negated, as "negated".
func echoModel(shape ...int64) []byte {
	var g onnx.Graph
	g.Input("x", shape...)
	g.Output(g.Node("same", "Identity", []string{"x"}), shape...)
	g.Output(g.Node("negated", "Neg", []string{"x"}), shape...)
	return g.Model("echo", "")
}

func TestOwnNetworkGetsTheLayoutItAsksFor(t *testing.T) {
	spectrogram, transposed := []float32{1, 2, 3, 4, 5, 6}, []float32{1, 4, 2, 5, 3, 6}
	for _, test := range []struct {
		shape     []int64
		signature Signature
		want      []float32
	}{
		{[]int64{2, 3}, Signature{}, spectrogram},
		{[]int64{free, 2}, Signature{}, transposed},
		{[]int64{1, 2, 3}, Signature{}, spectrogram},
		{[]int64{free, 3, 2}, Signature{}, transposed},
		{[]int64{free, 1, 2, free}, Signature{}, spectrogram},
		{[]int64{free, 2, 3, 1}, Signature{}, spectrogram},
		{[]int64{free, free, free}, Signature{}, spectrogram},
		{[]int64{free, free, free}, Signature{FramesFirst: true}, transposed},
		{[]int64{free, 2, 3}, Signature{Input: "x", Output: "negated"}, []float32{-1, -2, -3, -4, -5, -6}},
	} {
		test.signature.Bands, test.signature.Frames, test.signature.EmbeddingSize = 2, 3, 6
		network, err := FromONNX(echoModel(test.shape...), test.signature)
		if err != nil {
			t.Fatal(err)
		}
		if got := embed(t, open(t, network, Options{Batch: 2}), spectrogram); !slices.Equal(got.Embedding, test.want) {
			t.Errorf("shape %v: the network saw %v, want %v", test.shape, got.Embedding, test.want)
		}
	}
}

func TestOwnNetworkThatDoesNotFitIsRefused(t *testing.T) {
	onnxrttest.Library(t)
	model := echoModel(free, 2, 3)
	use := func(model []byte, s Signature, kind Kind) error {
		network, err := FromONNX(model, s)
		if err != nil {
			return err
		}
		engine, err := Open(t.Context(), network, Options{Engine: kind})
		if err != nil {
			return err
		}
		defer func() { _ = engine.Close() }()
		_, err = engine.Embed(make([]float32, s.Bands*s.Frames))
		return err
	}
	fits := Signature{Bands: 2, Frames: 3, EmbeddingSize: 6}
	wantError(t, use(model, fits, Go), "cannot run a network from an ONNX file")
	wantError(t, use(nil, fits, Auto), "empty")
	wantError(t, use(model[:len(model)/2], fits, Auto), "cannot read the network")
	wantError(t, use(model, Signature{Bands: 1 << 20, Frames: 1 << 20, EmbeddingSize: 6}, Auto), "not between")
	wantError(t, use(model, Signature{Bands: 4, Frames: 3, EmbeddingSize: 6}, Auto), "[-1 2 3]", "4 bands by 3 frames")
	wantError(t, use(model, Signature{Bands: 2, Frames: 3, EmbeddingSize: 5}, Auto), "6 values, not 5")
	wantError(t, use(model, Signature{Output: "z", Bands: 2, Frames: 3, EmbeddingSize: 6}, Auto), `no output "z"`, "negated")
}

func TestExportedNetworkComesBack(t *testing.T) {
	network := randomNetwork(t)
	imported, err := FromONNX(network.ONNX(), Signature{Bands: Bands, Frames: Frames, EmbeddingSize: EmbeddingSize})
	if err != nil {
		t.Fatal(err)
	}
	got, want := embed(t, open(t, imported, Options{}), noise(3)), embed(t, open(t, network, Options{Engine: Go}), noise(3))
	if d := distance(got.Embedding, want.Embedding); !(d < 1e-4) {
		t.Errorf("the exported network differs by %g", d)
	}
}
