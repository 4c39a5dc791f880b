package table

import (
	"errors"
	"strings"
	"time"
)

// ParseZone reads a zone's name or an offset from UTC. It reads the String of what it returns, too.
func ParseZone(text string) (*time.Location, error) {
	offset := strings.TrimPrefix(strings.TrimPrefix(strings.ToUpper(text), "UTC"), "GMT")
	if hours, _, _ := strings.Cut(offset, ":"); len(hours) == len("+8") {
		offset = offset[:1] + "0" + offset[1:]
	}
	for _, layout := range []string{"Z07:00", "Z0700", "Z07"} {
		if t, err := time.Parse(layout, offset); err == nil {
			_, seconds := t.Zone()
			return time.FixedZone(t.Format("-07:00"), seconds), nil
		}
	}
	if offset == "" {
		return time.UTC, nil
	}
	location, err := time.LoadLocation(text)
	if err != nil {
		return nil, errors.New("name a zone such as Europe/Berlin, or an offset such as +08:00")
	}
	return location, nil
}
