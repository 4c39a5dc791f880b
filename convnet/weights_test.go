package convnet

import (
	"bytes"
	"compress/gzip"
	"io"
	"math"
	"os"
	"reflect"
	"slices"
	"testing"
)

// fixtureWeights are those of testdata/formats/weights-v1.bin.gz: the i-th
// tensor counts i, i+1, i+2, i, and so on.
func fixtureWeights() *Weights {
	w := emptyWeights(true)
	for i, tensor := range w.tensors(true) {
		for k := range *tensor.values {
			(*tensor.values)[k] = float32(i + k%3)
		}
	}
	return w
}

func marshal(t testing.TB, w *Weights) []byte {
	t.Helper()
	data, err := w.MarshalBinary()
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestWeightsFormatFixture(t *testing.T) {
	packed, err := os.ReadFile("../testdata/formats/weights-v1.bin.gz")
	if err != nil {
		t.Fatal(err)
	}
	stream, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		t.Fatal(err)
	}
	data, err := io.ReadAll(stream)
	if err != nil {
		t.Fatal(err)
	}
	if got, err := ReadWeights(data); err != nil || !reflect.DeepEqual(got, fixtureWeights()) {
		t.Errorf("the fixture reads differently (error %v)", err)
	}
	if !bytes.Equal(marshal(t, fixtureWeights()), data) {
		t.Error("the fixture is written differently")
	}
}

func TestRandomWeightsFollowTheirSeed(t *testing.T) {
	got, err := ReadWeights(marshal(t, RandomWeights(1)))
	if err != nil || !reflect.DeepEqual(got, RandomWeights(1)) || reflect.DeepEqual(got, RandomWeights(2)) {
		t.Errorf("seed 1 must come back, and differ from seed 2 (error %v)", err)
	}
}

func TestBadWeightsAreRefused(t *testing.T) {
	data := marshal(t, RandomWeights(1))
	changed := func(at int) []byte {
		copied := slices.Clone(data)
		copied[at]++
		return copied
	}
	for want, files := range map[string][][]byte{
		"not a Mira weights file": {nil, changed(0)},
		"update Mira":             {changed(8)},
		"damaged":                 {data[:9], data[:len(data)-4], changed(12), changed(5000)},
	} {
		for _, file := range files {
			_, err := ReadWeights(file)
			wantError(t, err, want)
		}
	}
	_, err := ReadPublished(data)
	wantError(t, err, PublishedSHA256)

	_, err = New(RandomWeights(1), Statistics{})
	wantError(t, err, "block 1's mean has 0 values")
	w := RandomWeights(1)
	w.Blocks[2].Gamma[0] = float32(math.NaN())
	_, err = New(w, Statistics{})
	wantError(t, err, "block 3's gamma holds NaN")
}

func FuzzReadWeights(f *testing.F) {
	data := marshal(f, RandomWeights(1))
	f.Add(data)
	f.Add(data[:24])
	f.Fuzz(func(t *testing.T, data []byte) {
		if w, err := ReadWeights(data); err == nil && !bytes.Equal(marshal(t, w), data) {
			t.Error("an accepted file is written differently")
		}
	})
}

func TestMeasureIsTheSameForAnyJobs(t *testing.T) {
	w, spectrograms := RandomWeights(1), [][]float32{noise(1), noise(2), noise(3)}
	one, err := Measure(t.Context(), w, spectrograms, 1)
	if err != nil {
		t.Fatal(err)
	}
	if three, err := Measure(t.Context(), w, spectrograms, 3); err != nil || !reflect.DeepEqual(one, three) {
		t.Errorf("three jobs differ from one (error %v)", err)
	}
	_, err = Measure(t.Context(), w, nil, 1)
	wantError(t, err, "no spectrograms")
}
