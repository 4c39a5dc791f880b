package onnxrt

import (
	"bytes"
	"context"
	"crypto/sha512"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

const (
	npmPackage   = "onnxruntime-node"
	npmIntegrity = "sha512-ijnSghbDHVWaQ2nDPmVccPlCHI8kH1Mx1aJ4a/qzRP16bBcVs4E3EqZQKZCkhWnbqN1tuQWxagimFtDpbPYYQw=="
	npmBytes     = 115_391_311
	npmTimeLimit = 15 * time.Minute
)

// fromNPM unpacks the library of the npm package into work. The user's own
// npm fetches it, so that their registry, proxy and login apply.
func (in installer) fromNPM(ctx context.Context, work string) ([]member, error) {
	if err := in.npmPack(ctx, work); err != nil {
		return nil, err
	}
	archive := filepath.Join(work, npmPackage+"-"+Version+".tgz")
	if err := verifyIntegrity(archive, in.npmIntegrity); err != nil {
		return nil, err
	}
	members := in.platform.npmMembers()
	return members, unpack(ctx, archive, members, work, true)
}

func (in installer) npmPack(ctx context.Context, work string) error {
	npm, err := exec.LookPath("npm")
	if err != nil {
		return errors.New("npm is not installed")
	}
	ctx, cancel := context.WithTimeout(ctx, npmTimeLimit)
	defer cancel()

	// A cache of its own spares the user's 115 MB, and shows how far npm is.
	const cache = "npm-cache"
	cmd := exec.CommandContext(ctx, npm, "pack", npmPackage+"@"+Version, "--cache="+cache, "--ignore-scripts",
		"--loglevel=error", "--update-notifier=false", "--fetch-retries=1", "--fetch-retry-mintimeout=1000", "--fetch-timeout=60000")
	var complaints bytes.Buffer
	cmd.Dir, cmd.Stderr, cmd.WaitDelay = work, &complaints, time.Second
	if err := in.runWatching(cmd, filepath.Join(work, cache)); err != nil {
		if line, _, _ := strings.Cut(strings.TrimSpace(complaints.String()), "\n"); line != "" {
			return fmt.Errorf("npm pack: %s", strings.TrimSpace(line))
		}
		return fmt.Errorf("npm pack: %w", err)
	}
	return nil
}

// runWatching runs cmd and reports the growth of a folder as its progress.
func (in installer) runWatching(cmd *exec.Cmd, folder string) error {
	if in.Progress == nil {
		return cmd.Run()
	}
	done := make(chan error, 1)
	go func() { done <- cmd.Run() }()
	tick := time.NewTicker(200 * time.Millisecond)
	defer tick.Stop()
	var reported int64
	report := func(received int64) {
		// The first megabyte is npm's index and logs, and says nothing of the rate.
		if received = min(received, npmBytes); received > max(reported, 1<<20) {
			reported = received
			in.Progress(received, npmBytes)
		}
	}
	for {
		select {
		case <-tick.C:
			report(folderBytes(folder))
		case err := <-done:
			if err == nil {
				report(npmBytes)
			}
			return err
		}
	}
}

// folderBytes is approximate: files come and go while npm works.
func folderBytes(folder string) (total int64) {
	_ = filepath.Walk(folder, func(_ string, info fs.FileInfo, _ error) error {
		if info != nil && !info.IsDir() {
			total += info.Size()
		}
		return nil
	})
	return total
}

func verifyIntegrity(path, want string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	hash := sha512.New()
	if _, err := io.Copy(hash, file); err != nil {
		return err
	}
	if "sha512-"+base64.StdEncoding.EncodeToString(hash.Sum(nil)) != want {
		return fmt.Errorf("%s from npm does not have the pinned SHA-512", filepath.Base(path))
	}
	return nil
}
