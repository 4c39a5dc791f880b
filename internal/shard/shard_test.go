package shard

import "testing"

func TestTheHashIsFixed(t *testing.T) {
	// SHA-256("abc") begins ba7816bf8f01cfea (FIPS 180-2).
	const owner = 0xba7816bf8f01cfea % 7
	for i := range 7 {
		if got := (Shard{i, 7}).Owns("abc"); got != (i == owner) {
			t.Errorf("shard %d/7 owns abc: %v", i, got)
		}
	}
}

func TestParse(t *testing.T) {
	if s, err := Parse("3/4"); err != nil || s != (Shard{3, 4}) {
		t.Errorf("3/4 gives %v, %v", s, err)
	}
	for _, bad := range []string{"4/4", "-1/4", "0/0", "1", "a/b", ""} {
		if _, err := Parse(bad); err == nil {
			t.Errorf("%q was accepted", bad)
		}
	}
}
