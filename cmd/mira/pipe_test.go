//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// unread runs mira into a pipe that nobody reads, and returns its exit status.
func unread(t *testing.T, folder, args string) int {
	reader, writer, err := os.Pipe()
	check(t, err)
	defer writer.Close()
	check(t, reader.Close())
	cmd := exec.CommandContext(t.Context(), "mira", strings.Fields(args)...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = folder, writer, writer
	_ = cmd.Run()
	return cmd.ProcessState.ExitCode()
}

func TestAClosedPipeCostsNoFile(t *testing.T) {
	folder := t.TempDir()
	for _, c := range []struct {
		args   string
		status int
	}{
		{"trace generate --requests 5000 --users 50 --items 50 -o trace.arrow", 0},
		{"trace stats trace.arrow --report stats.html", 0},
		{"show trace.arrow --rows 0", exitUnread},
	} {
		if status := unread(t, folder, c.args); status != c.status {
			t.Errorf("%s: exit status %d", c.args, status)
		}
	}
	_, err := os.Stat(filepath.Join(folder, "stats.html"))
	check(t, err)
}
