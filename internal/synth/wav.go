package synth

import (
	"errors"
	"math"

	"github.com/go-audio/audio"
	"github.com/go-audio/wav"

	"github.com/mira/mira/internal/atomicfile"
)

// WriteWAV saves mono samples as a 16-bit WAV file.
func WriteWAV(path string, samples []float32, rate int) error {
	const bits, integerPCM = 16, 1
	pcm := &audio.IntBuffer{Format: &audio.Format{NumChannels: 1, SampleRate: rate}, Data: make([]int, len(samples))}
	for i, v := range samples {
		pcm.Data[i] = int(math.RoundToEven(float64(max(-1, min(v, 1))) * math.MaxInt16))
	}
	file, err := atomicfile.Create(path)
	if err != nil {
		return err
	}
	defer file.Abort()
	encoder := wav.NewEncoder(file, rate, bits, 1, integerPCM)
	if err := errors.Join(encoder.Write(pcm), encoder.Close()); err != nil {
		return err
	}
	return file.Commit()
}
