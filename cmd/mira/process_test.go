package main

import (
	"bytes"
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/mira/mira/internal/synth"
)

// process is a program that a test runs beside itself, and may kill.
type process struct {
	t   *testing.T
	cmd *exec.Cmd
	log string
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func start(t *testing.T, folder, program string, args ...string) *process {
	t.Helper()
	p := &process{t: t, cmd: exec.Command(program, args...), log: filepath.Join(t.TempDir(), "log")}
	log, err := os.Create(p.log)
	check(t, err)
	defer log.Close()
	p.cmd.Dir, p.cmd.Stdout, p.cmd.Stderr = folder, log, log
	p.cmd.Env = append(os.Environ(), "MIRA_OFFLINE=1", "MIRA_HOME="+filepath.Join(folder, ".home"))
	check(t, p.cmd.Start())
	t.Cleanup(func() {
		if p.kill(); t.Failed() {
			t.Logf("%s:\n%s", p.cmd, p.output())
		}
	})
	return p
}

// mira starts the command that TestMain put on the PATH.
func mira(t *testing.T, folder string, args ...string) *process {
	t.Helper()
	return start(t, folder, "mira", args...)
}

func (p *process) output() string {
	data, _ := os.ReadFile(p.log)
	return string(data)
}

func (p *process) kill() {
	_ = p.cmd.Process.Kill()
	_ = p.cmd.Wait()
}

func (p *process) wait() {
	p.t.Helper()
	watchdog := time.AfterFunc(testPatience, func() { _ = p.cmd.Process.Kill() })
	defer watchdog.Stop()
	check(p.t, p.cmd.Wait())
}

func (p *process) await(text string) {
	p.t.Helper()
	eventually(p.t, "it prints "+text, func(context.Context) bool { return strings.Contains(p.output(), text) })
}

// testPatience only turns a hang into a failure.
const testPatience = 4 * time.Minute

func eventually(t *testing.T, what string, holds func(context.Context) bool) {
	t.Helper()
	for deadline := time.Now().Add(testPatience); time.Now().Before(deadline); time.Sleep(10 * time.Millisecond) {
		ctx, cancel := context.WithTimeout(t.Context(), 2*time.Second)
		ok := holds(ctx)
		cancel()
		if ok {
			return
		}
	}
	t.Fatalf("gave up waiting until %s", what)
}

// writeLibrary fills a folder with n short synthetic tracks, all different.
func writeLibrary(t *testing.T, folder string, n int) {
	const rate = 12000
	check(t, os.MkdirAll(folder, 0o700))
	clip := synth.Styles()[0].Clip(1, 20, rate)
	for i := range n {
		check(t, synth.WriteWAV(filepath.Join(folder, strconv.Itoa(i)+".wav"), clip[100*i:][:4*rate], rate))
	}
}

func expectSameFile(t *testing.T, folder, got, want string) {
	t.Helper()
	a, err := os.ReadFile(filepath.Join(folder, got))
	check(t, err)
	b, err := os.ReadFile(filepath.Join(folder, want))
	check(t, err)
	if !bytes.Equal(a, b) {
		t.Errorf("%s (%d bytes) differs from %s (%d bytes)", got, len(a), want, len(b))
	}
}
