//go:build !purego

package simd

import "golang.org/x/sys/cpu"

const foldBytes = 16

// foldAVX2 shortens whole blocks of data to one with the same checksum.
//
//go:noescape
func foldAVX2(dst *[foldBytes]byte, data []byte)

func crc16(data []byte) uint16 {
	if !useAVX2 || !cpu.X86.HasPCLMULQDQ || len(data) < foldBytes {
		return crc16Go(0, data)
	}
	var folded [foldBytes]byte
	blocks := len(data) &^ (foldBytes - 1)
	foldAVX2(&folded, data[:blocks])
	return crc16Go(crc16Go(0, folded[:]), data[blocks:])
}
