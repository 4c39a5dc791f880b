// Package download fetches a file over HTTP, verifies it, and only then gives
// it its name. MIRA_OFFLINE forbids every download.
package download

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"strings"
	"time"

	"github.com/mira/mira/internal/atomicfile"
)

// ErrOffline is returned instead of a download while MIRA_OFFLINE is set.
var ErrOffline = errors.New("MIRA_OFFLINE forbids downloads")

const (
	defaultMaxBytes = 1 << 30
	defaultPatience = 30 * time.Second
)

// Offline reports whether MIRA_OFFLINE forbids downloads. Any value but an
// explicit "no" does, so that a misspelling errs on the side of silence.
func Offline() bool {
	switch strings.ToLower(strings.TrimSpace(os.Getenv("MIRA_OFFLINE"))) {
	case "", "0", "false", "no", "off":
		return false
	}
	return true
}

// Source says where a file is and what it must be.
type Source struct {
	URL      string
	SHA256   string        // in hexadecimal; blank if the caller checks the content
	MaxBytes int64         // 0 means 1 GiB
	Patience time.Duration // the longest silence from the server; 0 means 30 s

	// Progress, if set, is told the bytes received. total is -1 if unknown.
	Progress func(done, total int64)
}

// Fetch downloads src to the file dst, creating its folder. On any error, dst
// is left as it was.
func Fetch(ctx context.Context, dst string, src Source) error {
	if Offline() {
		return ErrOffline
	}
	address, err := url.Parse(src.URL)
	if err != nil {
		return fmt.Errorf("download: %w", err)
	}
	src.MaxBytes = cmp.Or(src.MaxBytes, defaultMaxBytes)
	src.Patience = cmp.Or(src.Patience, defaultPatience)
	if err := src.fetch(ctx, dst); err != nil {
		return fmt.Errorf("download %s: %w", address.Redacted(), err)
	}
	return nil
}

func (s Source) fetch(ctx context.Context, dst string) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	silence := time.AfterFunc(s.Patience, func() { cancel(fmt.Errorf("no answer for %v", s.Patience)) })
	defer silence.Stop()

	response, err := get(ctx, s.URL)
	if err != nil {
		return cmp.Or(context.Cause(ctx), err)
	}
	defer func() { _ = response.Body.Close() }()
	if response.ContentLength > s.MaxBytes {
		return s.tooLarge()
	}
	received := &counter{report: func(done int64) {
		silence.Reset(s.Patience)
		if s.Progress != nil {
			s.Progress(done, response.ContentLength)
		}
	}}
	if err := s.save(dst, io.TeeReader(response.Body, received)); err != nil {
		return cmp.Or(context.Cause(ctx), err)
	}
	return nil
}

func get(ctx context.Context, address string) (*http.Response, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return nil, err
	}
	// The hash is of the file as stored, so the transport must not unpack it.
	request.Header.Set("Accept-Encoding", "identity")
	response, err := http.DefaultClient.Do(request)
	if wrapped := (*url.Error)(nil); errors.As(err, &wrapped) {
		return nil, wrapped.Err // without a second copy of the address
	}
	if err != nil {
		return nil, err
	}
	if response.StatusCode != http.StatusOK {
		_ = response.Body.Close()
		return nil, fmt.Errorf("the server answered %s", response.Status)
	}
	return response, nil
}

func (s Source) save(dst string, body io.Reader) error {
	file, err := atomicfile.Create(dst)
	if err != nil {
		return err
	}
	defer file.Abort()

	hash := sha256.New()
	size, err := io.Copy(io.MultiWriter(file, hash), io.LimitReader(body, s.MaxBytes+1))
	if err != nil {
		return err
	}
	if size > s.MaxBytes {
		return s.tooLarge()
	}
	if got := hex.EncodeToString(hash.Sum(nil)); s.SHA256 != "" && !strings.EqualFold(got, s.SHA256) {
		return fmt.Errorf("this is another file: its SHA-256 is %s, not %s", got, s.SHA256)
	}
	return file.Commit()
}

func (s Source) tooLarge() error {
	return fmt.Errorf("the file is larger than the %d bytes expected", s.MaxBytes)
}

// counter reports the running total of the bytes written to it.
type counter struct {
	total  int64
	report func(total int64)
}

func (c *counter) Write(p []byte) (int, error) {
	c.total += int64(len(p))
	c.report(c.total)
	return len(p), nil
}
