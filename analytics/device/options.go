package device

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/mira/mira/analytics/internal/neighbours"
	"github.com/mira/mira/analytics/trace"
)

// Defaults for [Options].
const (
	DefaultMaxSize    = 10
	DefaultNeighbours = neighbours.Default
	DefaultBitrate    = 2500 // kbit/s: the paper's 480p video

	// AllFeatures, as [Options.Feature], runs the feature policy once for each descriptor.
	AllFeatures = "all"
)

// Options are the settings of [Run]. The zero value is the paper's experiment.
type Options struct {
	Policies []string // see [Policies]; nil runs each one that the input allows
	Windows  []Window // nil means [Daily]

	MinDays, MinPerDay int  // who is a heavy user; 7 and 2
	MaxSize            int  // the largest cache, in items; 10
	NewOnly            bool // never list an item that the user has played

	Feature                 string // the descriptor of the feature policies; spectral_mean
	Embedding               bool   // compare embeddings, even if the catalog has descriptors
	GenreColumn, MoodColumn string // genre and mood
	TopCategories           int    // how many genres or moods share a cache; 1
	Neighbours              int    // 20

	Bitrate   float64 // kbit/s, for the size of an item that has no bytes in the trace
	Recommend bool    // also make the lists for the window after the trace
	Seed      uint64
	Jobs      int // goroutines; 0 means one a core

	// Progress, if not nil, is told the share of the work that is done.
	Progress func(done float64)
}

func (o Options) withDefaults() Options {
	if len(o.Windows) == 0 {
		o.Windows = []Window{Daily()}
	}
	o.MinDays, o.MinPerDay = cmp.Or(o.MinDays, trace.DefaultMinDays), cmp.Or(o.MinPerDay, trace.DefaultMinPerDay)
	o.MaxSize, o.Neighbours = cmp.Or(o.MaxSize, DefaultMaxSize), cmp.Or(o.Neighbours, DefaultNeighbours)
	o.GenreColumn, o.MoodColumn = cmp.Or(o.GenreColumn, "genre"), cmp.Or(o.MoodColumn, "mood")
	o.TopCategories, o.Bitrate = cmp.Or(o.TopCategories, 1), cmp.Or(o.Bitrate, DefaultBitrate)
	return o
}

// Check reports a setting that no input could satisfy.
func (o Options) Check() error {
	const largest = 10_000
	if min(o.MinDays, o.MinPerDay, o.MaxSize, o.Neighbours, o.TopCategories) < 0 || !(o.Bitrate >= 0) {
		return errors.New("counts and the bit rate cannot be negative")
	}
	if o.MaxSize > largest {
		return fmt.Errorf("a device's cache holds at most %d items; use mira simulate for larger ones", largest)
	}
	for _, w := range o.Windows {
		if !w.valid() {
			return fmt.Errorf("window %+v: give 1 to 4 a day, from hour 0 or 6", w)
		}
	}
	for _, name := range o.Policies {
		if _, err := lookUp(name); err != nil {
			return err
		}
	}
	return nil
}

// Catalog returns what to load of a catalog for these options.
func (o Options) Catalog() trace.CatalogOptions {
	o = o.withDefaults()
	return trace.CatalogOptions{Labels: []string{o.GenreColumn, o.MoodColumn, "artist"}, AllNumbers: true, Embedding: true}
}
