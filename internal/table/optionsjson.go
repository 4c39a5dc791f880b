package table

import (
	"encoding/json"
	"time"
)

// storedOptions is Options in JSON, where a zone has to be a name.
type storedOptions struct {
	optionFields
	Location string `json:",omitempty"`
}

type optionFields Options

// MarshalJSON lets a job carry its options to another process.
func (o Options) MarshalJSON() ([]byte, error) {
	stored := storedOptions{optionFields: optionFields(o)}
	if o.Location != nil {
		stored.Location = o.Location.String()
	}
	return json.Marshal(stored)
}

// UnmarshalJSON is the inverse of MarshalJSON.
func (o *Options) UnmarshalJSON(data []byte) error {
	var stored storedOptions
	err := json.Unmarshal(data, &stored)
	if *o = Options(stored.optionFields); err == nil && stored.Location != "" {
		o.Location, err = LoadZone(stored.Location)
	}
	return err
}

// LoadZone returns the zone with a name such as "Asia/Shanghai" or "+08:00".
func LoadZone(name string) (*time.Location, error) {
	if t, err := time.Parse("-07:00", name); err == nil {
		_, seconds := t.Zone()
		return time.FixedZone(name, seconds), nil
	}
	return time.LoadLocation(name)
}
