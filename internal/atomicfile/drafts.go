package atomicfile

import (
	"errors"
	"fmt"
	"hash/crc32"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
)

// draftPrefix holds the host, because a process id says nothing about another machine on a shared disk.
func draftPrefix(path string) string {
	host, _ := os.Hostname()
	return fmt.Sprintf(".mira-draft-%08x-", crc32.ChecksumIEEE([]byte(host+"/"+filepath.Base(path))))
}

func newDraftName(path string) string {
	return filepath.Join(filepath.Dir(path), fmt.Sprintf("%s%d-%08x", draftPrefix(path), os.Getpid(), rand.Uint32()))
}

func removeAbandonedDrafts(path string) {
	folder, prefix := filepath.Dir(path), draftPrefix(path)
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		rest, ok := strings.CutPrefix(entry.Name(), prefix)
		if !ok {
			continue
		}
		owner, _, _ := strings.Cut(rest, "-")
		if pid, err := strconv.Atoi(owner); err == nil && !isRunning(pid) {
			_ = os.Remove(filepath.Join(folder, entry.Name()))
		}
	}
}

func isRunning(pid int) bool {
	process, err := os.FindProcess(pid)
	if err != nil {
		return false
	}
	defer func() { _ = process.Release() }()
	return !errors.Is(process.Signal(syscall.Signal(0)), os.ErrProcessDone)
}
