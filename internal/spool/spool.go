// Package spool keeps a list of any length in constant memory.
package spool

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"os"
)

// inMemory is how many bytes are held before they go to a temporary file.
const inMemory = 64 << 10

// Lines is a list of texts without line breaks. Its zero value is empty.
type Lines struct {
	file   *os.File
	recent bytes.Buffer
	count  int
}

// Add appends a text.
func (l *Lines) Add(text string) (err error) {
	l.count++
	l.recent.WriteString(text)
	l.recent.WriteByte('\n')
	if l.recent.Len() < inMemory {
		return nil
	}
	if l.file == nil {
		if l.file, err = os.CreateTemp("", "tungsten-spool-"); err != nil {
			return err
		}
	}
	_, err = l.recent.WriteTo(l.file)
	return err
}

// Len is the number of texts.
func (l *Lines) Len() int { return l.count }

// Batches reads the list once, size texts at a time.
func (l *Lines) Batches(size int, visit func(batch []string) error) error {
	var all io.Reader = &l.recent
	if l.file != nil {
		if _, err := l.file.Seek(0, io.SeekStart); err != nil {
			return err
		}
		all = io.MultiReader(l.file, all)
	}
	reader, batch := bufio.NewReader(all), make([]string, 0, size)
	for {
		line, err := reader.ReadString('\n')
		if err == nil {
			batch = append(batch, line[:len(line)-1])
		} else if !errors.Is(err, io.EOF) {
			return err
		}
		if len(batch) == size || err != nil && len(batch) > 0 {
			if err := visit(batch); err != nil {
				return err
			}
			batch = batch[:0]
		}
		if err != nil {
			return nil
		}
	}
}

// Close removes the temporary file, if there is one.
func (l *Lines) Close() error {
	if l.file == nil {
		return nil
	}
	return errors.Join(l.file.Close(), os.Remove(l.file.Name()))
}
