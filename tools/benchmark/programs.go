package main

import (
	"bytes"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

//go:embed frontend.py
var frontEnd []byte

type bench struct {
	settings
	scratch string
	out     io.Writer
}

// usage is what one process took, from its start to its exit.
type usage struct{ cpu, wall time.Duration }

func execute(ctx context.Context, program string, args ...string) (string, usage, error) {
	var stderr bytes.Buffer
	command := exec.CommandContext(ctx, program, args...)
	command.Stderr = &stderr
	start := time.Now()
	stdout, err := command.Output()
	if err != nil {
		return "", usage{}, fmt.Errorf("%s: %w\n%s", program, err, &stderr)
	}
	return string(stdout), usage{command.ProcessState.UserTime() + command.ProcessState.SystemTime(), time.Since(start)}, nil
}

func (b *bench) findPrograms(ctx context.Context) error {
	if err := b.findPython(ctx); err != nil {
		return err
	}
	if b.baseline == "" {
		b.baseline = filepath.Join(b.scratch, "frontend.py")
		if err := os.WriteFile(b.baseline, frontEnd, 0o666); err != nil {
			return err
		}
	}
	if b.mira != "" {
		return nil
	}
	fmt.Fprintln(os.Stderr, "building mira")
	b.mira = filepath.Join(b.scratch, "mira.exe") // Windows needs the extension, and no other system minds it.
	_, _, err := execute(ctx, "go", "build", "-o", b.mira, "github.com/mira/mira/cmd/mira")
	return err
}

func (b *bench) findPython(ctx context.Context) error {
	candidates := []string{"python3", "python", "/usr/bin/python3"}
	if b.python != "" {
		candidates = []string{b.python}
	}
	for _, b.python = range candidates {
		if _, _, err := execute(ctx, b.python, "-c", "import numpy, scipy, soundfile"); err == nil {
			return nil
		}
	}
	return errors.New("the baseline needs Python with numpy, scipy and soundfile; install them, or name that Python with -python")
}

func (b *bench) catalog() string { return filepath.Join(b.scratch, "catalog.arrow") }

// label runs Mira with no earlier catalog to draw on.
func (b *bench) label(ctx context.Context, path string, jobs int, more ...string) (usage, error) {
	if err := os.RemoveAll(b.catalog()); err != nil {
		return usage{}, err
	}
	return b.update(ctx, path, jobs, more...)
}

// update runs Mira on whatever catalog the last run left.
func (b *bench) update(ctx context.Context, path string, jobs int, more ...string) (usage, error) {
	args := []string{"label", path, "-o", b.catalog(), "--strict", "--engine", b.engine, "--model", b.model, "--jobs", strconv.Itoa(jobs)}
	_, used, err := execute(ctx, b.mira, append(args, more...)...)
	return used, err
}

// runBaseline returns the CPU time a track, as the script measures it.
func (b *bench) runBaseline(ctx context.Context, paths []string) (time.Duration, error) {
	output, _, err := execute(ctx, b.python, append([]string{b.baseline}, paths...)...)
	if err != nil {
		return 0, err
	}
	return time.ParseDuration(strings.TrimSpace(output) + "ms")
}
