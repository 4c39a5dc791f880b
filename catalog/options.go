package catalog

import (
	"fmt"
	"regexp"

	"github.com/mira/mira/audio"
	"github.com/mira/mira/convnet"
	"github.com/mira/mira/internal/shard"
	"github.com/mira/mira/internal/table"
)

// Shard is one of several parts of a job: Index counts from 0 up to Count.
type Shard = shard.Shard

// ListOptions settle what a list of paths leaves open, such as its encoding.
type ListOptions = table.Options

// Options adjust a run. The zero value labels every track on all cores.
type Options struct {
	// Excerpts is how many excerpts of a long track are averaged. Zero means as
	// many as in the catalog being updated, or else one.
	Excerpts int
	// Descriptors adds the low-level descriptors. A catalog that has them keeps them.
	Descriptors bool
	// Embeddings adds the embedding to a CSV or TSV table; other formats always
	// have it. A catalog that has it keeps it.
	Embeddings bool
	// MinConfidence is the probability below which a label is [Unknown].
	MinConfidence float64
	// Synthetic marks the table as made from made-up audio. A catalog keeps the mark.
	Synthetic bool

	// ItemPattern takes the item from a path without its extension: the first
	// group, or else the whole match.
	ItemPattern *regexp.Regexp
	Lists       ListOptions
	// Shard keeps only the tracks whose item falls in it.
	Shard Shard

	// Prune drops every row whose file this run does not find.
	Prune bool
	// Retry tries all error rows again, even if their files have not changed.
	Retry bool

	// Labeler does the decoding and runs the network. Nil means a [Pool] with
	// Jobs and Engine.
	Labeler Labeler
	Jobs    int // zero means one for each core
	Engine  convnet.Options
	// Cache is a folder in which [Embed] keeps its rows for the next call.
	Cache string

	// Notice receives what a user should know at once.
	Notice func(message string)
	// Progress is called before the first track is decoded and after each. The
	// total counts only the tracks that need decoding.
	Progress func(done, total int64)
}

func (o Options) validate() error {
	switch {
	case o.Excerpts < 0 || o.Excerpts > audio.MaxExcerpts:
		return fmt.Errorf("cannot average %d excerpts; ask for 1 to %d", o.Excerpts, audio.MaxExcerpts)
	case !(o.MinConfidence >= 0 && o.MinConfidence <= 1):
		return fmt.Errorf("the least confidence is %g; it must be from 0 to 1", o.MinConfidence)
	}
	return nil
}

func (o Options) notice(format string, args ...any) {
	if o.Notice != nil {
		o.Notice(fmt.Sprintf(format, args...))
	}
}

func (o Options) progress(done, total int) {
	if o.Progress != nil {
		o.Progress(int64(done), int64(total))
	}
}

// Summary counts what a run did.
type Summary struct {
	Rows int // in the result

	Decoded      int // tracks that this run tried to decode, failures included
	Unchanged    int // rows taken over from the catalog
	Resumed      int // rows taken over from an interrupted run
	Moved        int // rows taken over from another path with the same content
	Reclassified int // rows that got new labels from their stored embedding
	Removed      int // rows dropped because their file was deleted, or by Prune
	Kept         int // rows kept although this run did not find their file
	Repeated     int // files that were given twice and labelled once

	Failed     Findings // error rows in the result
	Warned     Findings // rows with a warning
	Renamed    Findings // files whose item another file has
	Unmatched  Findings // files that ItemPattern does not match
	Skipped    Findings // files in the folders that are not audio
	Unreadable Findings // folders that could not be listed, and rows of a list that have no path
}

// Findings count the files to which something happened, and describe the first few.
type Findings struct {
	Count int
	First []Finding
}

// A Finding is something to say about a file.
type Finding struct{ Path, Text string }

func (f *Findings) add(path, text string) {
	const few = 5
	if f.Count++; len(f.First) < few {
		f.First = append(f.First, Finding{path, text})
	}
}
