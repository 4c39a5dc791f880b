package table

import "bytes"

// playlist reads M3U: one path a line, with comments after '#'.
type playlist struct{ input *textInput }

func (p *playlist) next(fields [][]byte) error {
	for {
		line, err := p.input.nextLine()
		if err != nil {
			return err
		}
		if line = bytes.TrimSpace(line); len(line) > 0 && line[0] != '#' {
			fields[0] = p.input.toUTF8(line)
			return nil
		}
	}
}

func (p *playlist) line() int { return p.input.line }
