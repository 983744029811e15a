package model

import (
	"context"
	"database/sql"
	"fmt"
	"reflect"
	"strings"
	"sync"
	"time"

	"github.com/tungsten-panel/tungsten/internal/dialect"
)

// adapting guards changes to GORM's schemas, which panels on one database share.
var adapting sync.Mutex

// ReadTimesFromText lets GORM scan the model's times from text. SQLite's drivers make a time
// only of a table's own column, and hand over MAX(created_at) or the like as text.
func (m *Model) ReadTimesFromText() {
	adapting.Lock()
	defer adapting.Unlock()
	for _, column := range m.Columns {
		if _, done := column.NewValuePool.(timeCells); done || m.Dialect != dialect.SQLite || !column.Kind.Temporal() || column.Serializer != nil {
			continue
		}
		own, set := column.NewValuePool, column.Set
		column.NewValuePool = timeCells{}
		column.Set = func(ctx context.Context, record reflect.Value, value any) error {
			cell, ok := value.(**Scanned)
			if !ok {
				return set(ctx, record, value)
			}
			target := own.Get()
			defer own.Put(target)
			if err := fillTime(reflect.ValueOf(target).Elem(), *cell); err != nil {
				return fmt.Errorf("the column %s: %w", column.DBName, err)
			}
			return set(ctx, record, target)
		}
	}
}

// timeCells are pointers to pointers, as GORM's own are, by which it knows a NULL.
type timeCells struct{}

func (timeCells) Get() any { return new(*Scanned) }
func (timeCells) Put(any)  {}

// fillTime sets a pointer to a field's own type.
func fillTime(pointer reflect.Value, cell *Scanned) error {
	if pointer.SetZero(); cell == nil {
		return nil
	}
	value := cell.value
	if text, ok := value.(string); ok {
		value = timeOrText(text)
	}
	field := allocate(pointer)
	if scanner, ok := reflect.TypeAssert[sql.Scanner](field.Addr()); ok {
		return scanner.Scan(value)
	}
	if _, ok := value.(time.Time); !ok || !timeType.ConvertibleTo(field.Type()) {
		return fmt.Errorf("%v cannot be read as a %s", value, field.Type())
	}
	field.Set(reflect.ValueOf(value).Convert(field.Type()))
	return nil
}

// usualTime reads the shape in which Go's drivers write a time in UTC, by way of RFC 3339, for which Go has a fast parser.
func usualTime(text string) (time.Time, bool) {
	const day = len(time.DateOnly)
	clock, inUTC := strings.CutSuffix(text, "+00:00")
	if !inUTC || len(clock) <= day || clock[day] != ' ' {
		return time.Time{}, false
	}
	t, err := time.Parse(time.RFC3339Nano, clock[:day]+"T"+clock[day+1:]+"Z")
	return t, err == nil
}

func timeOrText(text string) any {
	if parsed, err := Time.Parse(text); err == nil {
		return parsed
	}
	// Some drivers store what a time's String method gives.
	stored, _, _ := strings.Cut(text, " m=")
	for _, layout := range []string{"2006-01-02 15:04:05.999999999 -0700 MST", "2006-01-02 15:04", "2006-01-02T15:04"} {
		if parsed, err := time.Parse(layout, stored); err == nil {
			return parsed
		}
	}
	return text
}
