package table

import "testing"

func TestSpellingsOfAClassAreOne(t *testing.T) {
	for _, label := range []string{"électro pop", " ÉLECTRO  Pop ", "e\u0301lectro\u00a0pop"} {
		if got := ClassName(label); got != "électro pop" {
			t.Errorf("%q is %q", label, got)
		}
	}
}
