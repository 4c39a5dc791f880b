// Package shard divides work between machines by a stable hash.
package shard

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// MetaKey is the key of a table's metadata that says, as "I/N", which shard the table is.
const MetaKey = "shard"

// Shard is part Index of Count, counting from 0. The zero value is the whole. A *Shard is a flag value.
type Shard struct{ Index, Count int }

// Parse reads "I/N".
func Parse(text string) (Shard, error) {
	index, count, _ := strings.Cut(text, "/")
	i, indexErr := strconv.Atoi(index)
	n, countErr := strconv.Atoi(count)
	if indexErr != nil || countErr != nil || i < 0 || i >= n {
		return Shard{}, errors.New("write I/N with I from 0 to N-1, as in 0/4")
	}
	return Shard{Index: i, Count: n}, nil
}

// Owns reports whether key belongs to this shard. Shards made by different releases must
// fit together, so the hash is fixed: SHA-256's first eight bytes, big-endian, modulo Count.
func (s Shard) Owns(key string) bool {
	if s.Count <= 1 {
		return true
	}
	sum := sha256.Sum256([]byte(key))
	return binary.BigEndian.Uint64(sum[:])%uint64(s.Count) == uint64(s.Index)
}

// String returns "I/N", or nothing for the whole.
func (s Shard) String() string {
	if s.Count == 0 {
		return ""
	}
	return fmt.Sprintf("%d/%d", s.Index, s.Count)
}

// Set parses a flag's value.
func (s *Shard) Set(text string) (err error) {
	*s, err = Parse(text)
	return err
}

// Type names the flag's value in help.
func (s Shard) Type() string { return "I/N" }
