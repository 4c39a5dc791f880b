package audio

import (
	"fmt"
	"math"
)

// Settings say which part of a track is its excerpt, and at what rate.
type Settings struct {
	Rate       int     `json:"rate"`          // samples a second
	Seconds    float64 `json:"seconds"`       // the length; a shorter track is repeated
	Start      float64 `json:"start_s"`       // where a long track's excerpt begins
	LongerThan float64 `json:"longer_than_s"` // what makes a track long; others begin at 0
}

// DefaultSettings gives 29 seconds at 12 kHz: from second 30 of a track longer
// than a minute, else from its start.
func DefaultSettings() Settings {
	return Settings{Rate: 12000, Seconds: 29, Start: 30, LongerThan: 60}
}

// Samples is the length of an excerpt.
func (s Settings) Samples() int { return int(math.Round(s.Seconds * float64(s.Rate))) }

// MaxExcerpts is the most excerpts that a Reader takes from one track.
const MaxExcerpts = 32

const (
	minSeconds = 3 // of audio, below which a track is too short
	maxSeconds = 120
	minRate    = 4000
	maxRate    = 48000
)

// Validate reports the first setting that is out of range.
func (s Settings) Validate() error {
	switch {
	case s.Rate < minRate || s.Rate > maxRate:
		return fmt.Errorf("excerpt rate is %d Hz; it must be from %d to %d", s.Rate, minRate, maxRate)
	case !(s.Seconds >= minSeconds && s.Seconds <= maxSeconds):
		return fmt.Errorf("excerpt lasts %g s; it must last %d to %d", s.Seconds, minSeconds, maxSeconds)
	case !(s.Start >= 0 && s.Start <= s.LongerThan):
		return fmt.Errorf("excerpt starts at %g s; it must start within a long track's %g", s.Start, s.LongerThan)
	}
	return nil
}

// starts returns the seconds at which up to count excerpts of a track begin.
// Several lie in the middles of equal parts, and never overlap.
func (s Settings) starts(duration float64, count int) []float64 {
	if duration <= s.LongerThan {
		return []float64{0}
	}
	count = int(min(float64(count), duration/s.Seconds))
	if count <= 1 {
		return []float64{s.Start}
	}
	starts := make([]float64, count)
	for i := range starts {
		// Whole seconds fall on a sample at any rate.
		starts[i] = math.Floor(max(duration*(float64(i)+0.5)/float64(count)-s.Seconds/2, 0))
	}
	return starts
}

// spareStarts returns where to look when the usual places are silent or damaged.
func (s Settings) spareStarts(duration float64) []float64 {
	if duration <= s.Seconds+minSeconds {
		return nil
	}
	last := math.Floor(duration - s.Seconds)
	return []float64{0, math.Floor(last / 2), last}
}
