package source

import (
	"archive/zip"
	"cmp"
	"context"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/mira/mira/internal/phrase"
	"github.com/mira/mira/internal/table"
)

// listing finds the files of a trace, and the format of each.
type listing struct {
	*session
	files    []*file
	archives []io.Closer
}

func (l *listing) close() {
	for _, f := range l.files {
		f.close()
	}
	for _, archive := range l.archives {
		_ = archive.Close()
	}
}

func (l *listing) list(ctx context.Context, paths []string) ([]*file, error) {
	for _, name := range oldestFirstIfRotated(paths) {
		var err error
		switch info, statErr := os.Stat(name); {
		case statErr != nil:
			err = table.CannotOpen(name, statErr)
		case info.IsDir():
			err = l.addFolder(ctx, name, os.DirFS(name))
		case isArchive(name):
			err = l.addArchive(ctx, name)
		default:
			err = l.addFile(ctx, name, info, len(paths) == 1)
		}
		if err != nil {
			return nil, err
		}
	}
	return l.withoutCopies(l.files), nil
}

func isArchive(name string) bool { return strings.EqualFold(filepath.Ext(name), ".zip") }

func (l *listing) addFile(ctx context.Context, name string, info fs.FileInfo, alone bool) error {
	f := &file{session: l.session, name: name, info: info, open: func() (io.ReadCloser, error) { return os.Open(name) }}
	err := f.detect(ctx)
	if err != nil || !alone && (f.empty || info.Mode().IsRegular()) { // A pipe cannot be opened twice.
		f.close()
	}
	if err == nil && (alone || !f.empty) {
		l.files = append(l.files, f)
	}
	return err
}

func (l *listing) addArchive(ctx context.Context, name string) error {
	const freeExpansion, maxRatio = 256 << 20, 200 // as for compressed tables
	archive, err := zip.OpenReader(name)
	if err != nil {
		return fmt.Errorf("cannot open %s as a ZIP archive: %w; check the path, or download it again", name, err)
	}
	l.archives = append(l.archives, archive)
	excess := 0.0
	for _, member := range archive.File {
		excess += max(0, float64(member.UncompressedSize64)-maxRatio*float64(member.CompressedSize64))
	}
	if excess > freeExpansion {
		return fmt.Errorf("%s expands to more than %d times its size; if that is right, unpack it first", name, maxRatio)
	}
	return l.addFolder(ctx, name, archive)
}

// addFolder takes the files that are most clearly traces. An export or a folder of logs holds much else.
func (l *listing) addFolder(ctx context.Context, root string, folder fs.FS) error {
	members, err := l.members(root, folder)
	if err != nil {
		return err
	}
	best := noTrace
	for _, f := range members {
		err := f.detect(ctx)
		if err == nil {
			f.claim, err = f.claimInFolder()
		}
		f.close()
		if err = cmp.Or(err, l.sink.Tick(0)); err != nil {
			return err
		}
		best = max(best, f.claim)
	}
	members = slices.DeleteFunc(members, func(f *file) bool { return f.empty })
	if best == noTrace {
		return noTraceIn(root, members)
	}
	taken := slices.DeleteFunc(slices.Clone(members), func(f *file) bool { return f.claim < best })
	if others := slices.DeleteFunc(members, func(f *file) bool { return f.claim == best }); len(others) > 0 {
		l.notifyf("%s: passed over %s of another kind (name one to read it): %s", root, phrase.Plural(len(others), "file"), someNames(others))
	}
	l.files = append(l.files, taken...)
	return checkTablesAgree(taken)
}

func noTraceIn(root string, members []*file) error {
	if len(members) == 0 {
		return fmt.Errorf("%s holds no file with anything in it; check the path", root)
	}
	return fmt.Errorf("%s holds no log, history or table of requests that Mira recognises, only %s; name one of the files to learn why, or unpack it if it is an archive",
		root, someNames(members))
}

func (l *listing) members(root string, folder fs.FS) (members []*file, err error) {
	var names []string
	err = fs.WalkDir(folder, ".", func(name string, entry fs.DirEntry, err error) error {
		switch hidden := name != "." && isHidden(path.Base(name)); {
		case err != nil:
			return table.CannotOpen(filepath.Join(root, name), err)
		case hidden && entry.IsDir():
			return fs.SkipDir
		case !hidden && !entry.IsDir():
			names = append(names, name)
		}
		return nil
	})
	sortOldestFirst(names)
	for _, name := range names {
		if info, err := fs.Stat(folder, name); err == nil && info.Mode().IsRegular() { // Follows a link.
			open := func() (io.ReadCloser, error) { return folder.Open(name) }
			members = append(members, &file{session: l.session, name: filepath.Join(root, name), info: info, open: open, found: true})
		}
	}
	return members, err
}

// isHidden also covers what Spark and Hadoop leave beside their tables, such as _SUCCESS and _temporary.
func isHidden(name string) bool {
	return name[0] == '.' && !strings.HasPrefix(name, ".scrobbler") || name[0] == '_' && !strings.ContainsAny(name, ".=")
}

// withoutCopies drops a file that is named twice, and a compressed one that stands beside its content.
func (l *listing) withoutCopies(files []*file) (kept []*file) {
	names, bySize := map[string]bool{}, map[int64][]fs.FileInfo{}
	for _, f := range files {
		names[filepath.Clean(f.name)] = true
	}
	for _, f := range files {
		plain, size := withoutCompression(f.name), f.info.Size()
		switch {
		case slices.ContainsFunc(bySize[size], func(other fs.FileInfo) bool { return os.SameFile(f.info, other) }):
			l.notifyf("%s is named twice, and is read once", f.name)
		case plain != f.name && names[filepath.Clean(plain)]:
			l.notifyf("passed over %s, as a compressed copy of %s", f.name, plain)
		default:
			kept, bySize[size] = append(kept, f), append(bySize[size], f.info)
		}
	}
	return kept
}
