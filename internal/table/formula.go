package table

import (
	"regexp"
	"strings"
)

// A spreadsheet runs a cell that starts with one of these, unless an apostrophe comes first.
const formulaStarts = "=+-@\t\r"

var negativeNumber = regexp.MustCompile(`^-\d+(\.\d+)?([eE][-+]?\d+)?$`)

// needsFormulaGuard also holds for text that already looks guarded, so that removing one apostrophe
// on reading always restores the original.
func needsFormulaGuard(text string) bool {
	bare := strings.TrimLeft(text, "'")
	return bare != "" && strings.IndexByte(formulaStarts, bare[0]) >= 0 && !negativeNumber.MatchString(text)
}

func unguardFormula(field []byte) []byte {
	if len(field) > 1 && field[0] == '\'' && needsFormulaGuard(string(field)) {
		return field[1:]
	}
	return field
}
