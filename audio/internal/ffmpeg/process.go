package ffmpeg

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"time"
)

// ErrUnfinished marks a run that timed out, was killed or could not start,
// which says nothing about the file.
var ErrUnfinished = errors.New("ffmpeg did not finish")

// demuxers are the containers that ffmpeg may open. Playlists, concat lists,
// image sequences and all else that names other files or addresses are absent.
const demuxers = "aac,ac3,aiff,amr,ape,asf,au,avi,caf,dsf,dts,eac3,flac,flv,iff,loas,matroska,mov,mp3," +
	"mpc,mpc8,mpeg,mpegts,mxf,nut,ogg,oma,rm,shn,tak,truehd,tta,voc,w64,wav,wv,xwma"

// A process is one run of ffmpeg. Its output is read from it.
type process struct {
	io.Reader
	cmd    *exec.Cmd
	ctx    context.Context
	cancel context.CancelFunc
	log    capped
}

// start runs ffmpeg on the first audio stream of the file.
func (f *File) start(logLevel string, input []string, output ...string) (*process, error) {
	args := slices.Concat(
		[]string{"-nostdin", "-hide_banner", "-nostats", "-loglevel", logLevel, "-threads", "1", "-filter_threads", "1"},
		[]string{"-protocol_whitelist", "file", "-format_whitelist", demuxers},
		input,
		[]string{"-i", "file:" + f.path, "-map", "0:a:0"}, // the prefix keeps any name a name
		output,
	)
	p := &process{}
	late := fmt.Errorf("%w within %s", ErrUnfinished, f.program.Timeout)
	p.ctx, p.cancel = context.WithTimeoutCause(f.ctx, f.program.Timeout, late)
	p.cmd = exec.CommandContext(p.ctx, f.program.Path, args...)
	p.cmd.Stderr = &p.log
	p.cmd.WaitDelay = 200 * time.Millisecond // a wrapper script's child may hold the pipes
	stdout, err := p.cmd.StdoutPipe()
	if err == nil {
		// Closing the pipe frees a blocked reader. It comes second, lest
		// ffmpeg log a broken pipe.
		p.cmd.Cancel = func() error { return errors.Join(p.cmd.Process.Kill(), stdout.Close()) }
		err = p.cmd.Start()
	}
	if err != nil {
		p.cancel()
		return nil, fmt.Errorf("%w: %w", ErrUnfinished, err)
	}
	p.Reader = stdout
	return p, nil
}

// wait reaps a process whose output has ended, and explains its failure.
func (p *process) wait() error {
	defer p.cancel()
	err := p.cmd.Wait()
	const interrupted = 255 // ffmpeg's status after a signal that it caught
	switch code := p.cmd.ProcessState.ExitCode(); {
	case p.ctx.Err() != nil:
		return context.Cause(p.ctx)
	case code == 0:
		return nil
	case code < 0 || code == interrupted:
		return fmt.Errorf("%w: %w", ErrUnfinished, err)
	case strings.Contains(string(p.log), "matches no streams"):
		return ErrNoSound
	case p.complaint() == "":
		return fmt.Errorf("ffmpeg cannot read it: %w", err)
	}
	return fmt.Errorf("ffmpeg cannot read it: %s", p.complaint())
}

// stop ends a process whose further output is not needed.
func (p *process) stop() {
	p.cancel()
	_ = p.cmd.Wait() // it was killed on purpose
}

// logPrefix matches a component's name and address, or the file's name.
var logPrefix = regexp.MustCompile(`^(\[[^]]*\] ?)+|^file:.*: `)

// complaint returns the last line of the log.
func (p *process) complaint() string {
	for _, line := range slices.Backward(strings.Split(string(p.log), "\n")) {
		if line = strings.TrimSpace(line); line != "" && !strings.HasPrefix(line, "Last message repeated") {
			line = logPrefix.ReplaceAllString(line, "")
			return strings.ToValidUTF8(line[:min(len(line), 200)], "")
		}
	}
	return ""
}

// capped keeps the first megabyte written to it.
type capped []byte

func (c *capped) Write(data []byte) (int, error) {
	*c = append(*c, data[:min(len(data), 1<<20-len(*c))]...)
	return len(data), nil
}
