package trace

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mira/mira/internal/table"
)

// The usual names of each column, the likeliest first. Case and punctuation do not matter.
var (
	timeNames = []string{
		"time", "timestamp", "ts", "uts", "date.uts", "listened_at", "played_at", "requested_at", "request_time",
		"event_time", "unix_time", "epoch", "datetime", "time_utc", "utc_time", "timestamp_utc", "timestamp_ms", "time_ms",
		"start_time", "started_at", "end_time", "time_local", "created_at", "date", "day", "t",
	}
	itemNames = []string{
		"item", "item_id", "video_id", "track_id", "song_id", "object_id", "obj_id", "content_id", "media_id",
		"movie_id", "asset_id", "recording_id", "file_id",
	}
	// These name the item only in a table without a pair of artist and title.
	looseItemNames = []string{
		"video", "track", "song", "object", "obj", "content", "vid", "key", "track_uri", "url", "uri", "path", "file",
		"track_name", "title", "id",
	}
	userNames = []string{
		"user", "user_id", "uid", "user_name", "listener", "listener_id", "client", "client_id", "customer_id",
		"account_id", "subscriber_id", "viewer_id", "device_id", "client_ip",
	}
	watchedNames = []string{"watched", "watched_fraction", "watch_ratio", "play_ratio", "fraction_played", "completion"}
	siteNames    = []string{"site", "site_id", "pop_id", "edge", "edge_id", "cache_id", "server", "server_id", "region"}
	bytesNames   = []string{"bytes", "size", "obj_size", "object_size", "size_bytes", "content_length", "bytes_sent"}
	playsNames   = []string{"plays", "play_count", "count", "weight"}

	// titleNames are pairs of an artist's column and a title's.
	titleNames = [][2]string{
		{"master_metadata_album_artist_name", "master_metadata_track_name"}, // Spotify's extended history
		{"episode_show_name", "episode_name"},
		{"podcast_name", "episode_name"},
		{"audiobook_title", "audiobook_chapter_title"},
		{"track_metadata.artist_name", "track_metadata.track_name"}, // ListenBrainz
		{"artist.#text", "name"},                                    // Last.fm's API
		{"artist.name", "name"},
		{"artist_name", "track_name"},
		{"artist", "track"},
		{"artist", "title"},
		{"artist", "song"},
	}
	// exportMarks are the columns that show a table of titles to be one listener's export.
	exportMarks = []string{"ms_played", "listened_at", "uts", "date.uts", "utc_time"}
)

// layout is where a table keeps each part of a request; -1 for a part that it lacks.
type layout struct {
	time, user, watched, site, bytes int
	naming                           naming

	date            int  // the day, beside a time that may be only a time of day
	plays           int  // of a table without times
	played, outcome int  // Spotify's milliseconds before time, and why the play ended
	export          bool // one listener's history, in UTC
}

// naming is the columns that name an item: an id, or else pairs of artist and title.
type naming struct {
	id     int
	titles [][2]int
	joined []byte
}

func (c Columns) expected() []string {
	names := slices.Concat(timeNames, itemNames, looseItemNames, userNames, watchedNames, siteNames, bytesNames, playsNames,
		[]string{c.Time, c.Item, c.User, c.Watched, c.Site, c.Bytes, "ms_played"})
	for _, pair := range titleNames {
		names = append(names, pair[:]...)
	}
	return names
}

func findLayout(r *table.Reader, c Columns, with Optional) (*layout, error) {
	var err error
	find := func(flag, given string, usual []string, wanted bool) int {
		i := r.Find(usual...)
		if given != "" {
			if i = r.Find(given); i < 0 && given != "none" && err == nil {
				err = noColumn(r, fmt.Sprintf("column %q", given), "correct --"+flag+"-column")
			}
		}
		if !wanted {
			return -1
		}
		return i
	}
	l := &layout{
		time: find("time", c.Time, timeNames, true), naming: naming{id: find("item", c.Item, itemNames, true)},
		user: find("user", c.User, userNames, with&WithUser != 0), site: find("site", c.Site, siteNames, with&WithSite != 0),
		watched: find("watched", c.Watched, watchedNames, with&WithWatched != 0),
		bytes:   find("bytes", c.Bytes, bytesNames, with&WithBytes != 0),
		date:    r.Find("date", "day"), plays: -1, played: -1, outcome: -1,
	}
	if l.naming.id < 0 {
		l.naming = findNaming(r)
	}
	l.export = r.Find(exportMarks...) >= 0 && len(findTitles(r)) > 0
	if l.export && c.Time == "" && l.time == r.Find("ts", "end_time") {
		l.played, l.outcome = r.Find("ms_played"), r.Find("reason_end")
	}
	switch {
	case err != nil:
		return nil, err
	case l.naming.missing():
		return nil, noColumn(r, "item column", "name it with --item-column")
	case l.time < 0 && with&TimeOptional == 0:
		return nil, noColumn(r, "time column", "name it with --time-column")
	case l.time < 0:
		l.plays = r.Find(playsNames...)
	}
	return l, nil
}

func noColumn(r *table.Reader, what, cure string) error {
	return fmt.Errorf("%s has no %s (its columns: %.300s); %s", r.Path(), what, strings.Join(r.Schema().Names(), ", "), cure)
}

func findNaming(r *table.Reader) naming {
	n := naming{id: r.Find(itemNames...), titles: findTitles(r)}
	if n.missing() {
		n.id = r.Find(looseItemNames...)
	}
	return n
}

func findTitles(r *table.Reader) (titles [][2]int) {
	for _, pair := range titleNames {
		if artist, title := r.Find(pair[0]), r.Find(pair[1]); artist >= 0 && title >= 0 {
			titles = append(titles, [2]int{artist, title})
		}
	}
	return titles
}

func (n *naming) missing() bool { return n.id < 0 && len(n.titles) == 0 }

// of returns the current row's item, valid until the next row.
func (n *naming) of(r *table.Reader) []byte {
	if n.id >= 0 {
		return r.Bytes(n.id)
	}
	return n.title(r)
}

// titleSeparator stands between the artist and the title in an item's name.
const titleSeparator = " - "

func (n *naming) title(r *table.Reader) []byte {
	for _, pair := range n.titles {
		if !r.Blank(pair[1]) {
			n.joined = append(append(append(n.joined[:0], r.Bytes(pair[0])...), titleSeparator...), r.Bytes(pair[1])...)
			return n.joined
		}
	}
	return nil
}

// describe lists the columns that were taken under other names than Mira's own.
func (l *layout) describe(r *table.Reader, given Columns) string {
	var guesses []string
	for _, part := range []struct {
		name, given string
		column      int
	}{
		{"time", given.Time, l.time}, {"item", given.Item, l.naming.id}, {"user", given.User, l.user},
		{"watched", given.Watched, l.watched}, {"site", given.Site, l.site}, {"bytes", given.Bytes, l.bytes},
	} {
		if part.given == "" && part.column >= 0 && part.column != r.Find(part.name) {
			guesses = append(guesses, fmt.Sprintf("%q as %s", r.Columns()[part.column].Name, part.name))
		}
	}
	if l.naming.id < 0 {
		guesses = append(guesses, `"artist - title" as item`)
	}
	return strings.Join(guesses, ", ")
}
