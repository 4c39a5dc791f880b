package trace

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"regexp"
	"time"

	"github.com/mira/mira/internal/table"
)

// An oracleGeneral record is, in little-endian order: uint32 seconds, uint64 id,
// uint32 size, and int64 number of the item's next request (from 1), or -1.
const oracleRecord = 24

var oracleName = regexp.MustCompile(`(?i)\.oracleGeneral(\.bin)?(\.zst|\.gz)?$`)

// IsOracleGeneral reports whether a file's name is that of libCacheSim's binary format.
func IsOracleGeneral(path string) bool { return oracleName.MatchString(path) }

func (l *loader) readOracleGeneral(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return fmt.Errorf("%w; check the path", err)
	}
	defer file.Close()
	if l.With&WithBytes != 0 && l.Columns.Bytes != "none" {
		l.bytes = new(column[int64])
	}
	var content io.ReadCloser = file
	// A record can begin with any bytes, so only the name tells of compression.
	if oracleName.FindStringSubmatch(path)[2] != "" {
		if content, err = table.Decompress(file); err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		defer content.Close()
	} else if info, err := file.Stat(); err == nil && info.Size()/oracleRecord < maxRequests {
		l.times.expect(int(info.Size() / oracleRecord))
		l.items.numbers.expect(int(info.Size() / oracleRecord))
	}
	if err := l.readRecords(content); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

func (l *loader) readRecords(content io.Reader) error {
	buffer := make([]byte, 4096*oracleRecord)
	for {
		n, err := io.ReadFull(content, buffer)
		for records := buffer[:n]; len(records) >= oracleRecord; records = records[oracleRecord:] {
			l.times.add(int64(binary.LittleEndian.Uint32(records)) * int64(time.Second))
			l.items.addKey(numberKey(binary.LittleEndian.Uint64(records[4:])))
			if l.bytes != nil {
				l.bytes.add(int64(binary.LittleEndian.Uint32(records[12:])))
			}
		}
		switch ended := errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF); {
		case ended && n%oracleRecord != 0:
			return fmt.Errorf("record %d has only %d of its %d bytes; the file is cut short, or is not oracleGeneral",
				l.times.len()+1, n%oracleRecord, oracleRecord)
		case ended:
			return nil
		case err != nil:
			return err
		}
		if err := l.tick(); err != nil {
			return err
		}
	}
}

// writeOracleGeneral keeps the ids if all are numbers, and else numbers the items from 1.
func (t *Trace) writeOracleGeneral(w io.Writer) error {
	if t.Len() > 0 && (t.Time[0] < 0 || t.Time[t.Len()-1]/int64(time.Second) > math.MaxUint32) {
		return errors.New("oracleGeneral holds only times from 1970 to 2106; write a table instead")
	}
	ids, next := t.numericIDs(), t.nextRequests()
	out, le := bufio.NewWriter(w), binary.LittleEndian
	var record [oracleRecord]byte
	for i, item := range t.Item {
		size := int64(1)
		if t.Bytes != nil {
			size = max(1, t.Bytes[i])
		}
		if size > math.MaxUint32 {
			return fmt.Errorf("request %d has %d bytes, more than oracleGeneral holds; pass --bytes-column none", i+1, size)
		}
		le.PutUint32(record[0:], uint32(t.Time[i]/int64(time.Second)))
		le.PutUint64(record[4:], ids[item])
		le.PutUint32(record[12:], uint32(size))
		le.PutUint64(record[16:], uint64(int64(next[i])))
		_, _ = out.Write(record[:]) // Flush returns the first error.
	}
	return out.Flush()
}

func (t *Trace) numericIDs() []uint64 {
	ids, numeric := make([]uint64, t.Items.Len()), true
	for item := 0; item < len(ids) && numeric; item++ {
		ids[item], numeric = plainNumber(t.Items.bytes(int32(item)))
	}
	for item := 0; item < len(ids) && !numeric; item++ {
		ids[item] = uint64(item + 1)
	}
	return ids
}

func (t *Trace) nextRequests() []int32 {
	next, coming := make([]int32, t.Len()), extended[int32](nil, t.Items.Len(), -1)
	for i := t.Len() - 1; i >= 0; i-- {
		next[i], coming[t.Item[i]] = coming[t.Item[i]], int32(i+1)
	}
	return next
}
