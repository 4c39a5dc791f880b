package trace

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/mira/mira/internal/table"
)

var (
	// historyFile matches the members of Spotify's and ListenBrainz's archives that hold plays.
	historyFile = regexp.MustCompile(`(?i)(^|/)(streaming_?history[^/]*\.json|endsong[^/]*\.json|(listens/(.*/)?)[^./][^/]*\.jsonl?|(\d{4}/)?\d{1,2}\.jsonl)$`)
	lastfmDate  = regexp.MustCompile(`^\d{1,2} [A-Z][a-z]{2} \d{4},? \d\d:\d\d$`)
)

func (l *loader) readArchive(path string) error {
	const freeExpansion, maxRatio = 256 << 20, 200 // as for compressed tables
	archive, err := zip.OpenReader(path)
	if err != nil {
		return fmt.Errorf("cannot open %s as a ZIP archive: %w; check the path, or download it again", path, err)
	}
	defer archive.Close()
	excess := 0.0
	for _, member := range archive.File {
		excess += max(0, float64(member.UncompressedSize64)-maxRatio*float64(member.CompressedSize64))
	}
	if excess > freeExpansion {
		return fmt.Errorf("%s expands to more than %d times its size; if that is right, unpack it first", path, maxRatio)
	}
	return l.readExport(path, archive)
}

// readExport reads every file of plays in a folder or an archive.
func (l *loader) readExport(path string, files fs.FS) error {
	found := 0
	err := fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		if !entry.Type().IsRegular() || !historyFile.MatchString(name) {
			return nil
		}
		found++
		return l.readMember(filepath.Join(path, name), files, name)
	})
	if err == nil && found == 0 {
		return fmt.Errorf("%s holds neither Spotify's streaming history nor ListenBrainz's listens; name the trace file itself", path)
	}
	return err
}

func (l *loader) readMember(path string, files fs.FS, name string) error {
	content, err := fs.ReadFile(files, name) // Exports come in parts of a few megabytes.
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return l.readContent(path, content)
}

func (l *loader) readContent(path string, content []byte) error {
	if len(bytes.Trim(content, "[] \t\r\n")) == 0 {
		return nil
	}
	return l.readTable(func(f Format, expected ...string) (*table.Reader, error) {
		return table.OpenText(path, bytes.NewReader(content), f, expected...)
	})
}

// readLastfm reads the two exports that are no plain tables: CSV without a header,
// and JSON whose plays are lists inside pages.
func (l *loader) readLastfm(open opener) (recognised bool, err error) {
	f := inUTC(l.Format)
	f.Headerless, f.Notify = []string{"artist", "album", "track", "utc_time"}, nil
	r, err := open(f)
	if err != nil {
		return false, err
	}
	defer r.Close()
	if !slices.Equal(r.Schema().Names(), f.Headerless) {
		return l.readPages(r)
	}
	// A track that is playing during the export has no date.
	for rows := 0; rows < 2 && !recognised && r.Next(); rows++ {
		recognised = lastfmDate.Match(r.Bytes(3))
	}
	if !recognised {
		return false, nil
	}
	again, err := open(f)
	if err != nil {
		return true, err
	}
	defer again.Close()
	layout, err := findLayout(again, l.Columns, l.With)
	if err != nil {
		return true, err
	}
	l.notifyf("%s: reading it as Last.fm's artist, album, track and date", r.Path())
	return true, l.readRows(again, layout)
}

func (l *loader) readPages(r *table.Reader) (recognised bool, err error) {
	list := r.Find("track", "recenttracks.track", "payload.listens")
	for r.Next() && (recognised || bytes.HasPrefix(r.Bytes(list), []byte("["))) {
		recognised = true
		if err := l.readContent(fmt.Sprintf("%s (the list on %s)", r.Path(), r.Place()), r.Bytes(list)); err != nil {
			return true, err
		}
	}
	return recognised, r.Err()
}

// playTimes estimates the share played from Spotify's milliseconds. A track's
// length is known only from a play that reached its end.
type playTimes []playTime

type playTime struct {
	request      int
	milliseconds float64
	finished     bool
}

func (p *playTimes) add(r *table.Reader, layout *layout, request int) {
	if layout.outcome >= 0 && layout.watched < 0 {
		played, _ := r.Float(layout.played) // It was checked with the time.
		*p = append(*p, playTime{request, played, string(r.Bytes(layout.outcome)) == "trackdone"})
	}
}

func (p playTimes) estimate(t *Trace) {
	lengths := map[int32]float64{}
	for _, play := range p {
		if item := t.Item[play.request]; play.finished && play.milliseconds > lengths[item] {
			lengths[item] = play.milliseconds
		}
	}
	for _, play := range p {
		if length := lengths[t.Item[play.request]]; length > 0 {
			t.Watched[play.request] = float32(max(0, min(1, play.milliseconds/length)))
		}
	}
}
