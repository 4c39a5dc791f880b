package melspec

import "fmt"

// Settings describe a spectrogram. Frame t is centred on sample t*Hop.
type Settings struct {
	Rate    int     `json:"rate"`     // samples a second
	Window  int     `json:"window"`   // samples in a frame, a power of two
	Hop     int     `json:"hop"`      // samples between frames
	Frames  int     `json:"frames"`   // columns of the result
	Bands   int     `json:"bands"`    // rows of the result
	LowHz   float64 `json:"low_hz"`   // lower edge of the lowest band
	HighHz  float64 `json:"high_hz"`  // upper edge of the highest band
	RangeDB float64 `json:"range_db"` // depth of the floor below the clip's maximum
}

// DefaultSettings gives 96 bands up to 6 kHz by 1,360 frames, for 29 seconds
// at 12 kHz.
func DefaultSettings() Settings {
	return Settings{Rate: 12000, Window: 512, Hop: 256, Frames: 1360, Bands: 96, HighHz: 6000, RangeDB: 80}
}

// Size is the number of values in a spectrogram.
func (s Settings) Size() int { return s.Bands * s.Frames }

// Settings may come from a file, so their cost is bounded.
const (
	minWindow = 16
	maxWindow = 1 << 14
	maxBands  = 1 << 10
	maxFrames = 1 << 14
)

// Validate reports the first setting that is out of range.
func (s Settings) Validate() error {
	switch {
	case s.Rate <= 0:
		return fmt.Errorf("spectrogram rate is %d; it must be positive", s.Rate)
	case s.Window < minWindow || s.Window > maxWindow || s.Window&(s.Window-1) != 0:
		return fmt.Errorf("spectrogram window is %d; it must be a power of two from %d to %d", s.Window, minWindow, maxWindow)
	case s.Hop < 1 || s.Hop > s.Window:
		return fmt.Errorf("spectrogram hop is %d; it must be from 1 to the window, %d", s.Hop, s.Window)
	case s.Frames < 1 || s.Frames > maxFrames:
		return fmt.Errorf("spectrogram has %d frames; it must have 1 to %d", s.Frames, maxFrames)
	case s.Bands < 1 || s.Bands > maxBands:
		return fmt.Errorf("spectrogram has %d bands; it must have 1 to %d", s.Bands, maxBands)
	case !(s.LowHz >= 0 && s.LowHz+1 <= s.HighHz && s.HighHz <= float64(s.Rate)/2):
		return fmt.Errorf("spectrogram covers %g to %g Hz; it must rise within 0 to %d Hz", s.LowHz, s.HighHz, s.Rate/2)
	case !(s.RangeDB > 0):
		return fmt.Errorf("spectrogram range is %g dB; it must be positive", s.RangeDB)
	}
	return nil
}
