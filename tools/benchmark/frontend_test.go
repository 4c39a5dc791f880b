package main

import (
	"strconv"
	"strings"
	"testing"

	"github.com/mira/mira/internal/reference"
)

// A baseline that did less than the real front end would prove nothing.
func TestTheBaselineComputesTheGoldenSpectrogram(t *testing.T) {
	clip, golden := reference.Path(t, "golden", "blues_12k.flac"), reference.Path(t, "golden", "blues_mel.npy")
	var b bench
	if err := b.findPython(t.Context()); err != nil {
		reference.Skip(t, "%v", err)
	}
	const script = `import sys; from frontend import *
window = signal.windows.hann(FRAME, sym=False)
print(np.abs(log_mel(excerpt(sys.argv[1]), window, mel_filters()) - np.load(sys.argv[2])).max())`
	output, _, err := execute(t.Context(), b.python, "-B", "-c", script, clip, golden)
	if err != nil {
		t.Fatal(err)
	}
	if decibels, err := strconv.ParseFloat(strings.TrimSpace(output), 64); err != nil || !(decibels < 0.05) {
		t.Errorf("the largest difference is %s dB", output)
	}
}
