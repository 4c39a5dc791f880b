package trace

import (
	"encoding/binary"
	"hash/maphash"
	"strconv"
)

// key stands for a name in a hash table. It holds a whole number, or a name of up
// to 11 bytes such as a YouTube id, in full, so that a look-up costs one cache miss.
// Of any other name it holds a hash. Three words keep a slot at 16 bytes.
type key struct{ a, b, c uint32 }

// The top byte of key.c is a short name's length, or one of these.
const (
	numberMark = 0xfe << 24
	hashedMark = 0xff << 24

	inlineBytes = 11
)

func numberKey(n uint64) key { return key{uint32(n), uint32(n >> 32), numberMark} }

func keyOf(name []byte, seed maphash.Seed) key {
	if n, ok := plainNumber(name); ok {
		return numberKey(n)
	}
	if len(name) > inlineBytes {
		h := maphash.Bytes(seed, name)
		return key{uint32(h), uint32(h >> 32), hashedMark}
	}
	var padded [inlineBytes + 1]byte
	copy(padded[:], name)
	padded[inlineBytes] = byte(len(name))
	le := binary.LittleEndian
	return key{le.Uint32(padded[:]), le.Uint32(padded[4:]), le.Uint32(padded[8:])}
}

// plainNumber takes only the one spelling that a number prints as, so 007 is not 7.
func plainNumber(name []byte) (uint64, bool) {
	const largest = "18446744073709551615"
	if len(name) == 0 || len(name) > 1 && name[0] == '0' ||
		len(name) > len(largest) || len(name) == len(largest) && string(name) > largest {
		return 0, false
	}
	n := uint64(0)
	for _, c := range name {
		if c-'0' > 9 {
			return 0, false
		}
		n = 10*n + uint64(c-'0')
	}
	return n, true
}

func (k key) hashed() bool { return k.c == hashedMark }

// appendName appends the name that k stands for; a hash needs to be told it.
func (k key) appendName(text, hashedName []byte) []byte {
	switch k.c {
	case hashedMark:
		return append(text, hashedName...)
	case numberMark:
		return strconv.AppendUint(text, uint64(k.a)|uint64(k.b)<<32, 10)
	}
	le := binary.LittleEndian
	return le.AppendUint32(le.AppendUint32(le.AppendUint32(text, k.a), k.b), k.c)[:len(text)+int(k.c>>24)]
}
