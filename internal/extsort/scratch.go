package extsort

import "os"

// Scratch is a temporary file that leaves nothing behind. Where the system
// allows it the file loses its name at once, so even a killed process cleans up.
type Scratch struct {
	*os.File
	named bool
}

// NewScratch creates a temporary file in dir, or in the system's temporary
// folder if dir is empty.
func NewScratch(dir string) (*Scratch, error) {
	f, err := os.CreateTemp(dir, ".mira-scratch-*")
	if err != nil {
		return nil, err
	}
	return &Scratch{File: f, named: os.Remove(f.Name()) != nil}, nil
}

// Close discards the file.
func (s *Scratch) Close() {
	_ = s.File.Close()
	if s.named {
		_ = os.Remove(s.Name())
	}
}
