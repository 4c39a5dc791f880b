package catalog

import (
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/mira/mira/internal/wire"
	"github.com/mira/mira/models"
)

// Unknown is the label of a track whose most probable class falls short of
// [Options.MinConfidence].
const Unknown = "unknown"

// A Track is a file to label.
type Track struct {
	Item     string // joins a catalog to a trace
	Path     string // absolute
	Size     int64
	Modified time.Time // to the microsecond; zero if the file was out of reach
}

// statTrack describes the file at path as it is now.
func statTrack(item, path string) (t Track, missing bool) {
	t = Track{Item: item, Path: path}
	info, err := os.Stat(path)
	if err == nil {
		t.Size, t.Modified = info.Size(), time.UnixMicro(info.ModTime().UnixMicro()).UTC()
	}
	return t, err != nil
}

func (t Track) sameVersion(other Track) bool {
	return t.Size == other.Size && t.Modified.Equal(other.Modified)
}

// A Row is what a catalog knows about a track.
type Row struct {
	Track
	Err     string // why the track has no labels; empty if it has them
	Warning string // what was wrong with a file that was labelled all the same

	Seconds                 float64 // the whole track's length
	Artist, Title, GenreTag string  // from the file's tags

	Labels      []models.Label // one for each of the bundle's classifiers
	Tags        []string       // the network's best tags, if it has any
	Embedding   []float32      // nil if the table leaves it out
	Descriptors []float64      // in the order of descriptors.Names; nil unless asked for

	Model       string // the bundle's id
	EmbeddingID string // the id of its front end and network
	Excerpts    int    // how many excerpts were asked for
	// Fingerprint is a hash of samples of the file. An error row without one is
	// tried again by the next run.
	Fingerprint string
}

// Label returns the label that a classifier gave, whatever the case of its name.
func (r Row) Label(classifier string) (models.Label, bool) {
	for _, label := range r.Labels {
		if strings.EqualFold(label.Classifier, classifier) {
			return label, true
		}
	}
	return models.Label{}, false
}

func (t Track) encode(w *wire.Record) {
	w.Text(t.Item)
	w.Text(t.Path)
	w.Int(t.Size)
	w.Int(t.Modified.UnixMicro())
}

func (t *Track) decode(r *wire.Reader) {
	*t = Track{r.Text(), r.Text(), r.Int(), time.UnixMicro(r.Int()).UTC()}
}

// recordVersion starts an encoded Track or Row.
const recordVersion = 1

func readRecord(data []byte, decode func(*wire.Reader)) error {
	r := wire.Read(data)
	if version := r.Int(); version > recordVersion {
		return fmt.Errorf("a record has version %d and this Mira reads up to %d: upgrade Mira", version, recordVersion)
	}
	decode(&r)
	return r.Close()
}

// MarshalBinary encodes the track, whatever bytes its path holds.
func (t Track) MarshalBinary() ([]byte, error) {
	var w wire.Record
	w.Int(recordVersion)
	t.encode(&w)
	return w, nil
}

// UnmarshalBinary reverses [Track.MarshalBinary].
func (t *Track) UnmarshalBinary(data []byte) error { return readRecord(data, t.decode) }

func (r *Row) texts() [8]*string {
	return [...]*string{&r.Err, &r.Warning, &r.Artist, &r.Title, &r.GenreTag, &r.Model, &r.EmbeddingID, &r.Fingerprint}
}

// MarshalBinary encodes the row exactly, for a journal or a network.
func (r Row) MarshalBinary() ([]byte, error) { return r.appendTo(nil), nil }

func (r *Row) appendTo(w wire.Record) wire.Record {
	w.Int(recordVersion)
	r.encode(&w)
	for _, text := range r.texts() {
		w.Text(*text)
	}
	w.Float(r.Seconds)
	w.Int(int64(r.Excerpts))
	w.Vector(r.Embedding)
	wire.List(&w, r.Descriptors, w.Float)
	wire.List(&w, r.Tags, w.Text)
	wire.List(&w, r.Labels, func(label models.Label) {
		w.Text(label.Classifier)
		w.Text(label.Class)
		w.Float(label.P)
	})
	return w
}

// UnmarshalBinary reverses [Row.MarshalBinary].
func (r *Row) UnmarshalBinary(data []byte) error {
	return readRecord(data, func(in *wire.Reader) {
		r.decode(in)
		for _, text := range r.texts() {
			*text = in.Text()
		}
		r.Seconds, r.Excerpts, r.Embedding = in.Float(), int(in.Int()), in.Vector()
		r.Descriptors = wire.ReadList(in, in.Float)
		r.Tags = wire.ReadList(in, in.Text)
		r.Labels = wire.ReadList(in, func() models.Label {
			return models.Label{Classifier: in.Text(), Class: in.Text(), P: in.Float()}
		})
	})
}
