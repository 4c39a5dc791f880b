// Package synth makes short music-like clips for the demo and for tests. The
// clips are synthetic: a style only caricatures the genre it is named after.
package synth

import (
	"hash/fnv"
	"math"
	"math/rand/v2"
)

// A Style is one way of making clips.
type Style struct {
	Genre string
	Mood  string

	tempo    float64 // beats a minute
	minor    bool
	writeBar func(*song)
}

// Styles returns the six styles. Together they have four moods.
func Styles() []Style {
	return []Style{
		{"classical", "sad", 66, true, classicalBar},
		{"disco", "happy", 122, false, discoBar},
		{"hiphop", "angry", 90, true, hiphopBar},
		{"jazz", "relaxed", 132, false, jazzBar},
		{"metal", "angry", 168, true, metalBar},
		{"reggae", "happy", 76, false, reggaeBar},
	}
}

// Clip returns mono samples that peak at 0.9. The seed picks the key, the
// tempo, the chords and the tune.
func (s Style) Clip(seed uint64, seconds float64, rate int) []float32 {
	name := fnv.New64a()
	_, _ = name.Write([]byte(s.Genre)) // a hash cannot fail
	random := rand.New(rand.NewPCG(seed, name.Sum64()))
	song := &song{
		samples: make([]float32, int(seconds*float64(rate))),
		rate:    float64(rate),
		random:  random,
		beat:    60 / (s.tempo * (0.94 + 0.12*random.Float64())),
		tonic:   45 + random.IntN(12),
		scale:   [7]int{0, 2, 4, 5, 7, 9, 11},
		sounds:  map[note][]float32{},
	}
	if s.minor {
		song.scale = [7]int{0, 2, 3, 5, 7, 8, 10}
	}
	chords := [...][4]int{{0, 3, 4, 0}, {0, 5, 3, 4}, {0, 4, 5, 3}, {0, 0, 3, 4}}[random.IntN(4)]
	for bar := 0; song.barStart < seconds; bar++ {
		song.chord = chords[bar%len(chords)]
		s.writeBar(song)
		song.barStart += 4 * song.beat
	}
	normalise(song.samples)
	return song.samples
}

func normalise(samples []float32) {
	peak := 1e-9
	for _, v := range samples {
		if a := math.Abs(float64(v)); a > peak {
			peak = a
		}
	}
	gain := float32(0.9 / peak)
	for i := range samples {
		samples[i] *= gain
	}
}

// A song is a clip in the making.
type song struct {
	samples []float32
	rate    float64
	random  *rand.Rand
	beat    float64 // in seconds
	tonic   int     // a MIDI note in the bass
	scale   [7]int
	sounds  map[note][]float32 // each note is rendered once

	barStart float64 // in seconds
	chord    int     // the scale degree of the bar's root
}

type note struct {
	instrument instrument
	pitch      int
	beats      float64
}

// play sounds a scale degree, counted from the chord's root, at a beat of the bar.
func (s *song) play(i instrument, degree int, at, beats, gain float64) {
	degree += s.chord
	s.mix(note{i, s.tonic + 12*(degree/7) + s.scale[degree%7], beats}, at, gain)
}

// hit strikes a drum at some beats of the bar.
func (s *song) hit(drum instrument, gain float64, at ...float64) {
	for _, beat := range at {
		s.mix(note{drum, 31, 1}, beat, gain)
	}
}

func (s *song) mix(n note, at, gain float64) {
	start := int((s.barStart + at*s.beat) * s.rate)
	if start >= len(s.samples) {
		return
	}
	if s.sounds[n] == nil {
		hz := 440 * math.Exp2(float64(n.pitch-69)/12)
		s.sounds[n] = n.instrument.render(hz, n.beats*s.beat, s.rate, s.random)
	}
	level := float32(gain * (0.85 + 0.3*s.random.Float64()))
	out, sound := s.samples[start:], s.sounds[n]
	for i := range min(len(out), len(sound)) {
		out[i] += level * sound[i]
	}
}
