//go:build !amd64 || purego

package simd

func crc16(data []byte) uint16 { return crc16Go(0, data) }
