package simd

import "sync"

// CRC16 is FLAC's frame checksum: x^16 + x^15 + x^2 + 1, highest bit first, from zero.
func CRC16(data []byte) uint16 { return crc16(data) }

// crcTables gives, at [n][b], the CRC-16 of byte b followed by n zero bytes.
var crcTables = sync.OnceValue(func() *[8][256]uint16 {
	tables := new([8][256]uint16)
	for b := range 256 {
		crc := uint16(b) << 8
		for n := range tables {
			for range 8 {
				crc = crc<<1 ^ 0x8005&-(crc>>15)
			}
			tables[n][b] = crc
		}
	}
	return tables
})

func crc16Go(crc uint16, data []byte) uint16 {
	t := crcTables()
	for ; len(data) >= 8; data = data[8:] {
		rest := t[5][data[2]] ^ t[4][data[3]] ^ t[3][data[4]] ^ t[2][data[5]] ^ t[1][data[6]] ^ t[0][data[7]]
		crc = rest ^ t[7][data[0]^byte(crc>>8)] ^ t[6][data[1]^byte(crc)]
	}
	for _, b := range data {
		crc = crc<<8 ^ t[0][b^byte(crc>>8)]
	}
	return crc
}
