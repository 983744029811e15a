package importer

import (
	"context"
	"encoding/binary"
	"errors"
	"hash/maphash"
	"io"
	"slices"
	"strings"

	"github.com/tungsten-panel/tungsten/plugins/importer/internal/sheets"
)

// Two rows for one record would undo each other, and a check that stores nothing cannot see one from
// the other. So the values that name a record are noted on disk, and compared a share at a time.

// sightings are the hashes of such values, each with its row and column.
type sightings struct {
	scratch
	count int
	hash  maphash.Hash
}

const (
	sightingBytes = 16
	// sightingsAtOnce bounds the memory of a comparison.
	sightingsAtOnce = 200_000
	// mostExplained is how many repeats know their earlier row.
	mostExplained = 10_000
)

// addRow notes a row's key, or if it has none its unique values. key is nil unless the file has all of its parts.
func (s *sightings) addRow(columns, key []*column, row sheets.Row) error {
	text := func(col *column) string { return strings.TrimSpace(row.Cells[col.at].Shown()) }
	if key != nil && !slices.ContainsFunc(key, func(col *column) bool { return text(col) == "" }) {
		for _, col := range key {
			s.write(col, text(col))
		}
		return s.add(row.Number, key[0])
	}
	for _, col := range columns {
		if col.field.Unique && text(col) != "" {
			s.write(col, text(col))
			if err := s.add(row.Number, col); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *sightings) write(col *column, text string) {
	var head [8]byte
	binary.LittleEndian.PutUint64(head[:], uint64(col.at)<<32|uint64(len(text)))
	// Neither can fail.
	_, _ = s.hash.Write(head[:])
	_, _ = s.hash.WriteString(text)
}

func (s *sightings) add(row int, col *column) error {
	var entry [sightingBytes]byte
	binary.LittleEndian.PutUint64(entry[:], s.hash.Sum64())
	binary.LittleEndian.PutUint32(entry[8:], uint32(row))
	binary.LittleEndian.PutUint32(entry[12:], uint32(col.at))
	s.hash.Reset()
	s.count++
	_, err := s.Write(entry[:])
	return err
}

// repeats are the rows that name the record of an earlier one.
type repeats struct {
	// rows has a bit for each.
	rows      []uint64
	explained map[int]repeat
}

type repeat struct{ earlier, column int }

func (s *sightings) repeats(ctx context.Context) (*repeats, error) {
	found, shares := &repeats{explained: map[int]repeat{}}, uint64((s.count+sightingsAtOnce-1)/sightingsAtOnce)
	first := make(map[uint64]uint32, min(s.count, sightingsAtOnce))
	for share := range shares {
		all, err := s.reader()
		clear(first)
		var entry [sightingBytes]byte
		for err == nil {
			if _, err = io.ReadFull(all, entry[:]); err != nil {
				break
			}
			hash, row := binary.LittleEndian.Uint64(entry[:]), binary.LittleEndian.Uint32(entry[8:])
			if hash%shares != share {
				continue
			}
			if earlier, seen := first[hash]; seen {
				found.add(int(row), repeat{int(earlier), int(binary.LittleEndian.Uint32(entry[12:]))})
			} else {
				first[hash] = row
			}
		}
		if !errors.Is(err, io.EOF) || ctx.Err() != nil {
			return nil, errors.Join(ctx.Err(), err)
		}
	}
	return found, nil
}

func (r *repeats) add(row int, of repeat) {
	for len(r.rows) <= row/64 {
		r.rows = append(r.rows, 0)
	}
	if r.rows[row/64] |= 1 << (row % 64); len(r.explained) < mostExplained {
		r.explained[row] = of
	}
}

// repeated returns why a row is a repeat, or "".
func (f *file) repeated(row int) string {
	r := f.repeats
	if row/64 >= len(r.rows) || r.rows[row/64]&(1<<(row%64)) == 0 {
		return ""
	}
	if of, known := r.explained[row]; known {
		return f.c.T("import.repeated", "Row", of.earlier, "Label", f.columns[of.column].field.Label)
	}
	return f.c.T("invalid.same_record", "Noun", f.Source().Noun())
}
