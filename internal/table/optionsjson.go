package table

import "encoding/json"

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
		o.Location, err = ParseZone(stored.Location)
	}
	return err
}
