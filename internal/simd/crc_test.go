package simd

import (
	"math/rand/v2"
	"testing"
)

func TestCRC16(t *testing.T) {
	// The check value of CRC-16/UMTS, which has FLAC's parameters.
	if got := CRC16([]byte("123456789")); got != 0xfee8 {
		t.Errorf("got %#x", got)
	}
	random := rand.NewChaCha8([32]byte{1})
	for n := range 200 {
		data := make([]byte, n)
		_, _ = random.Read(data)
		if got, want := CRC16(data), crc16Go(0, data); got != want {
			t.Errorf("%d bytes: got %#x, want %#x", n, got, want)
		}
	}
}
