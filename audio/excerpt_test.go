package audio

import (
	"context"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/mira/mira/audio/internal/decode"
	"github.com/mira/mira/audio/internal/sniff"
)

func TestWhereExcerptsBegin(t *testing.T) {
	whole := monoWAV(sweep, 150, 12000)
	for _, test := range []struct {
		seconds  float64
		excerpts int
		starts   []float64
	}{
		{29, 1, []float64{0}},
		{60, 1, []float64{0}},
		{60.5, 1, []float64{30}},
		{59, 3, []float64{0}},
		{150, 3, []float64{10, 60, 110}},
		{100, 9, []float64{2, 35, 68}},
	} {
		file := wavOf(formatChunk(1, 1, 12000, 16), riffChunk("data", whole[44:][:int(test.seconds*24000)]))
		track := trackAt(t, readerWith(t, Options{Excerpts: test.excerpts}), saveAs(t, "x.wav", file))
		if len(track.Excerpts) != len(test.starts) || track.Duration != seconds(test.seconds) {
			t.Fatalf("%+v: got %d excerpts of %s", test, len(track.Excerpts), track.Duration)
		}
		for i, start := range test.starts {
			expectSweep(t, track.Excerpts[i], start, 2e-5)
		}
		expectWarning(t, track, "")
	}
}

func TestAShortTrackIsRepeated(t *testing.T) {
	e := trackAt(t, readerWith(t, Options{}), saveAs(t, "x.wav", monoWAV(sweep, 3, 22050))).Excerpts[0]
	if e.Decoded != 36000 || len(e.Samples) != 348000 || !slices.Equal(e.Samples[36000:], e.Samples[:348000-36000]) {
		t.Errorf("%d decoded samples do not repeat to fill %d", e.Decoded, len(e.Samples))
	}
}

func TestSilentAndShortFilesFail(t *testing.T) {
	reader := readerWith(t, Options{})
	for name, test := range map[string]struct {
		file []byte
		want error
	}{
		"zeros":      {monoWAV(func(float64) float64 { return 0 }, 70, 12000), ErrSilent},
		"dither":     {monoWAV(func(s float64) float64 { return 2 * sweep(s) / 32768 }, 5, 44100), ErrSilent},
		"offset":     {monoWAV(func(float64) float64 { return 0.5 }, 5, 44100), ErrSilent},
		"quiet":      {monoWAV(func(s float64) float64 { return sweep(s) / 1000 }, 5, 44100), nil},
		"2.99 s":     {monoWAV(sweep, 2.99, 44100), ErrTooShort},
		"no samples": {monoWAV(sweep, 0, 44100), ErrTooShort},
	} {
		if _, err := reader.Read(t.Context(), saveAs(t, "x.wav", test.file)); !errors.Is(err, test.want) {
			t.Errorf("%s: got %v, want %v", name, err, test.want)
		}
	}
}

// scripted is a decoder of a 200 s sweep that fails or falls silent as told.
type scripted struct {
	frame          int64
	silentUntil    int64 // in seconds, like failsAt
	failsAt        int64
	failure        func() error
	band           float64
	framesProduced int
}

func (s *scripted) Open(src decode.Source) (decode.Stream, error) {
	s.band = src.Band
	return s, nil
}

func (s *scripted) Info() decode.Info { return decode.Info{Rate: 12000, Frames: 200 * 12000} }

func (s *scripted) SeekFrame(frame int64) error {
	s.frame = frame
	return nil
}

func (s *scripted) Read(mono []float32) (int, error) {
	for i := range mono {
		if s.failure != nil && s.frame >= s.failsAt*12000 {
			return i, s.failure()
		}
		if mono[i] = 0; s.frame >= s.silentUntil*12000 {
			mono[i] = float32(sweep(float64(s.frame) / 12000))
		}
		s.frame++
		s.framesProduced++
	}
	return len(mono), nil
}

func readScripted(t *testing.T, o Options, s *scripted) (Track, error) {
	t.Helper()
	reader := readerWith(t, o)
	reader.decoders[sniff.WAV] = s
	return reader.Read(t.Context(), saveAs(t, "x.wav", wavOf()))
}

func TestDamageLeavesTheBestExcerpt(t *testing.T) {
	broken, ended := func() error { return errors.New("bad frame") }, func() error { return io.EOF }
	for name, test := range map[string]struct {
		decoder          scripted
		start            float64
		seconds, lasting int
		warning          string
	}{
		"breaks in the excerpt": {scripted{failsAt: 40, failure: broken}, 0, 29, 200, "damaged at second 40.0: bad frame"},
		"breaks early":          {scripted{failsAt: 10, failure: broken}, 0, 10, 200, "the one from second 0"},
		"ends early":            {scripted{failsAt: 10, failure: ended}, 0, 10, 10, "ends earlier"},
		"starts late":           {scripted{silentUntil: 80}, 85, 29, 200, "the one from second 85"},
	} {
		t.Run(name, func(t *testing.T) {
			track, err := readScripted(t, Options{}, &test.decoder)
			if err != nil || len(track.Excerpts) != 1 {
				t.Fatalf("%d excerpts, error %v", len(track.Excerpts), err)
			}
			expectSweep(t, track.Excerpts[0], test.start, 1e-6)
			expectWarning(t, track, test.warning)
			if got := track.Excerpts[0].Decoded; got != test.seconds*12000 || track.Duration != time.Duration(test.lasting)*time.Second {
				t.Errorf("got %d samples of %s", got, track.Duration)
			}
		})
	}
	if _, err := readScripted(t, Options{}, &scripted{failsAt: 2, failure: broken}); !errors.Is(err, ErrTooShort) {
		t.Errorf("two seconds gave %v", err)
	}
}

func TestAPanicBecomesAnError(t *testing.T) {
	track, err := readScripted(t, Options{}, &scripted{failure: func() error { panic("out of range") }})
	if err == nil || !strings.Contains(err.Error(), "x.wav: the wav decoder failed on it: out of range") || track.Excerpts != nil {
		t.Errorf("got %v", err)
	}
}

func TestDecodersDoOnlyWhatTheExcerptNeeds(t *testing.T) {
	for fullBand, want := range map[bool]float64{false: 6500, true: 0} {
		var s scripted
		if _, err := readScripted(t, Options{FullBand: fullBand}, &s); err != nil || s.band != want || s.framesProduced != 348000 {
			t.Errorf("FullBand %t: %d frames up to %g Hz, error %v", fullBand, s.framesProduced, s.band, err)
		}
	}
}

func TestACancelledReadSaysSo(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := readerWith(t, Options{}).Read(ctx, saveAs(t, "x.wav", monoWAV(sweep, 3, 8000))); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestBadOptionsAreRefused(t *testing.T) {
	for _, o := range []Options{
		{Excerpts: -1},
		{Excerpts: MaxExcerpts + 1},
		{Settings: Settings{Rate: 1e9, Seconds: 29}},
		{Settings: Settings{Rate: 12000, Seconds: math.NaN()}},
		{Settings: Settings{Rate: 12000, Seconds: 29, Start: 30}},
	} {
		if _, err := NewReader(o); err == nil {
			t.Errorf("%+v was accepted", o)
		}
	}
}
