package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

type format struct {
	name, extension, encoding string
	target                    float64 // the largest share of the baseline's time that Mira aims for
}

var formats = []format{
	{"WAV", ".wav", "-c:a pcm_s16le", 1.0 / 4},
	{"MP3, 192 kbit/s", ".mp3", "-c:a libmp3lame -b:a 192k", 1.0 / 3},
	{"FLAC", ".flac", "-c:a flac", 1.0 / 2},
	{"Vorbis, quality 5", ".ogg", "-c:a libvorbis -q:a 5", 1},
}

// sound is four minutes of 44.1 kHz stereo: two notes over beats of pink noise.
// It fills the band and differs between the channels, so no encoder has it easy.
const sound = "anoisesrc=r=44100:d=240:c=pink:a=0.6:seed=1[a];anoisesrc=r=44100:d=240:c=pink:a=0.6:seed=2[b];" +
	"sine=220:r=44100:d=240[c];sine=554:r=44100:d=240,vibrato=f=5[d];" +
	"[a][b][c][d]join=inputs=4:channel_layout=quad:map=0.0-FL|1.0-FR|2.0-BL|3.0-BR," +
	"pan=stereo|c0=0.7*c0+0.3*c1+c2+0.3*c3|c1=0.3*c0+0.7*c1+0.6*c2+c3,tremolo=f=2:d=0.7"

func (b *bench) track(f format) string {
	return filepath.Join(cmp.Or(b.folder, b.scratch), "track"+f.extension)
}

// makeTracks makes the WAV file, and the others from it.
func (b *bench) makeTracks(ctx context.Context) error {
	input := []string{"-filter_complex", sound}
	for _, f := range formats {
		if _, err := os.Stat(b.track(f)); err != nil {
			fmt.Fprintln(os.Stderr, "making", f.name)
			unfinished := filepath.Join(b.scratch, "unfinished"+f.extension)
			args := slices.Concat([]string{"-v", "error", "-nostdin"}, input, strings.Fields(f.encoding), []string{unfinished})
			if _, _, err := execute(ctx, "ffmpeg", args...); err != nil {
				return err
			}
			if err := os.Rename(unfinished, b.track(f)); err != nil {
				return err
			}
		}
		input = []string{"-i", b.track(formats[0])}
	}
	return nil
}

// library returns a new folder with n hard links to a file, and their paths.
// Mira decodes each one, as long as it has no catalog that knows the file.
func (b *bench) library(file string, n int) (string, []string, error) {
	folder, err := os.MkdirTemp(b.scratch, "library")
	paths := make([]string, n)
	for i := 0; i < n && err == nil; i++ {
		paths[i] = filepath.Join(folder, fmt.Sprint(i, filepath.Ext(file)))
		err = os.Link(file, paths[i])
	}
	return folder, paths, err
}

// largeLibrary returns a folder of n copies of a small file, a thousand to a
// subfolder, all with the file's time of change.
func (b *bench) largeLibrary(file string, n int) (string, error) {
	const perFolder = 1000 // below every file system's limit on links
	root := filepath.Join(b.scratch, "large")
	if err := os.Mkdir(root, 0o777); err != nil {
		return "", err
	}
	for first := 0; first < n; first += perFolder {
		original := filepath.Join(b.scratch, fmt.Sprint(first, filepath.Ext(file)))
		if err := copyWithTime(original, file); err != nil {
			return "", err
		}
		folder, _, err := b.library(original, min(perFolder, n-first))
		if err == nil {
			err = os.Rename(folder, filepath.Join(root, fmt.Sprint(first)))
		}
		if err != nil {
			return "", err
		}
	}
	return root, nil
}

func copyWithTime(to, from string) error {
	info, err := os.Stat(from)
	if err != nil {
		return err
	}
	data, err := os.ReadFile(from)
	if err == nil {
		err = os.WriteFile(to, data, 0o666)
	}
	return cmp.Or(err, os.Chtimes(to, info.ModTime(), info.ModTime()))
}
