package table

import (
	"strings"

	"golang.org/x/text/unicode/norm"
)

// ClassName makes "Rock", "rock " and "ROCK" one name, and so too both ways of writing an accent.
func ClassName(label string) string {
	return strings.ToLower(strings.Join(strings.Fields(norm.NFC.String(strings.ToValidUTF8(label, "\uFFFD"))), " "))
}
