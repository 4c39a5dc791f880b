package flac

func crc8(data []byte) byte {
	var crc byte
	for _, b := range data {
		crc ^= b
		for range 8 {
			crc = crc<<1 ^ 0x07&-(crc>>7)
		}
	}
	return crc
}
