package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/mira/mira/internal/onnxrt/onnxrttest"
	"github.com/mira/mira/internal/reference"
)

const docsFolder = "../../docs"

func manualPages(t *testing.T) map[string]string {
	paths, err := filepath.Glob(docsFolder + "/*.md")
	check(t, err)
	pages := map[string]string{}
	for _, path := range append(paths, "../../README.md", "../../NOTICES.md") {
		text, err := os.ReadFile(path)
		check(t, err)
		pages[path] = string(text)
	}
	return pages
}

// TestTheManualsCommandsRun runs each page's sh blocks in order, beside the demo's output.
func TestTheManualsCommandsRun(t *testing.T) {
	t.Parallel()
	shell, demo := reference.Program(t, "sh"), t.TempDir()
	mira(t, demo, "demo", "-o", "demo").wait()
	for path, text := range manualPages(t) {
		var script strings.Builder
		for _, block := range regexp.MustCompile("(?ms)^```sh\n(.*?)^```").FindAllStringSubmatch(text, -1) {
			script.WriteString(block[1])
		}
		if script.Len() == 0 {
			continue
		}
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			folder := t.TempDir()
			check(t, os.CopyFS(folder, os.DirFS(demo)))
			library := ""
			if strings.Contains(script.String(), ".onnx") {
				library = onnxrttest.Library(t)
			}
			start(t, folder, shell, "-exc", "export MIRA_ONNXRUNTIME=\"$0\"\n"+script.String(), library).wait()
		})
	}
}

func TestTheManualsLinksLeadSomewhere(t *testing.T) {
	pages := manualPages(t)
	for path, text := range pages {
		for _, link := range regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`).FindAllStringSubmatch(text, -1) {
			target := path
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(path), link[1])
			}
			if _, err := os.Stat(target); err != nil || link[2] != "" && !hasHeading(pages[filepath.ToSlash(target)], link[2]) {
				t.Errorf("%s: %s leads nowhere", path, link[0])
			}
		}
	}
}

func hasHeading(page, anchor string) bool {
	for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)`).FindAllStringSubmatch(page, -1) {
		words := regexp.MustCompile(`[^\w -]`).ReplaceAllString(strings.ToLower(heading[1]), "")
		if strings.ReplaceAll(words, " ", "-") == anchor {
			return true
		}
	}
	return false
}
