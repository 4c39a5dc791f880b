package extsort

import (
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"
)

func TestGroupsAreSortedAndStableForAnyBudget(t *testing.T) {
	for _, budget := range []int{1, 300, 1 << 20} {
		dir := t.TempDir()
		s := New(dir, budget)
		random := rand.New(rand.NewPCG(1, 2))
		want := map[string][]string{}
		for i := range 500 {
			key, value := strconv.Itoa(random.IntN(90))[1:], strconv.Itoa(i)
			want[key] = append(want[key], value)
			if err := s.Add(key, []byte(value)); err != nil {
				t.Fatal(err)
			}
		}
		keys := slices.Sorted(maps.Keys(want))
		for group, err := range s.Groups() {
			if err != nil {
				t.Fatal(err)
			}
			if !slices.EqualFunc(group, want[keys[0]], func(a []byte, b string) bool { return string(a) == b }) {
				t.Fatalf("budget %d, key %q: got %q, want %q", budget, keys[0], group, want[keys[0]])
			}
			keys = keys[1:]
		}
		if len(keys) > 0 {
			t.Errorf("budget %d: keys %q never came", budget, keys)
		}
		s.Close()
		if left, _ := os.ReadDir(dir); len(left) > 0 {
			t.Errorf("budget %d left %v behind", budget, left)
		}
	}
}

func TestAddReportsAFolderItCannotUse(t *testing.T) {
	s := New(filepath.Join(t.TempDir(), "absent"), 1)
	defer s.Close()
	if s.Add("a", nil) == nil && s.Add("b", nil) == nil {
		t.Error("spilling into a missing folder succeeded")
	}
}
