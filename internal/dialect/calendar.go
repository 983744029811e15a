package dialect

import (
	"fmt"
	"strconv"
	"strings"
	"time"
)

// LocalDay is the day in zone of a stored time, as text such as 2026-03-31.
//
// The zone's rules come from Go, since SQLite has none and MySQL often lacks them. They cover
// the years from 1970 until ten from now, and the nearest offset stands beyond those.
func (d Dialect) LocalDay(sql string, zone *time.Location) string {
	changes, offsets := offsetsOf(zone)
	switch d {
	case Postgres:
		seconds, offset := "CAST(FLOOR(EXTRACT(EPOCH FROM "+sql+")) AS BIGINT)", offsets[0]
		if changes != nil {
			offset = fmt.Sprintf("(ARRAY[%s])[width_bucket(%s, CAST(ARRAY[%s] AS BIGINT[])) + 1]", strings.Join(offsets, ","), seconds, strings.Join(changes, ","))
		}
		return fmt.Sprintf("to_char(to_timestamp(%s + %s) AT TIME ZONE 'UTC', 'YYYY-MM-DD')", seconds, offset)
	case MySQL:
		offset := offsets[0]
		if changes != nil {
			offset = fmt.Sprintf("ELT(INTERVAL(TIMESTAMPDIFF(SECOND, '1970-01-01', %s), %s) + 1, %s)", sql, strings.Join(changes, ","), strings.Join(offsets, ","))
		}
		return fmt.Sprintf("DATE_FORMAT(%s + INTERVAL %s SECOND, '%%Y-%%m-%%d')", sql, offset)
	default:
		return fmt.Sprintf("(SELECT date(tungsten_at + %s, 'unixepoch') FROM (SELECT unixepoch(%s) AS tungsten_at))", choose(changes, offsets), d.AsInstant(sql))
	}
}

// UnixSteps is how many whole steps of some seconds lie between the start of 1970 and a stored time.
func (d Dialect) UnixSteps(sql string, step time.Duration) string {
	seconds := int(step.Seconds())
	switch d {
	case Postgres:
		return fmt.Sprintf("FLOOR(EXTRACT(EPOCH FROM %s) / %d)", sql, seconds)
	case MySQL:
		return fmt.Sprintf("FLOOR(TIMESTAMPDIFF(SECOND, '1970-01-01', %s) / %d)", sql, seconds)
	default:
		// Its division rounds towards zero, so it counts from a time before any that it can hold.
		const before = 70_000_000
		return fmt.Sprintf("((unixepoch(%s) + %d * %d) / %[3]d - %[2]d)", d.AsInstant(sql), before, seconds)
	}
}

// offsetsOf returns the Unix times at which a zone's offset changes, and the offsets around them.
func offsetsOf(zone *time.Location) (changes, offsets []string) {
	last := time.Now().Year() + 10
	for at := time.Unix(0, 0).In(zone); ; changes = append(changes, strconv.FormatInt(at.Unix(), 10)) {
		_, offset := at.Zone()
		offsets = append(offsets, strconv.Itoa(offset))
		_, next := at.ZoneBounds()
		if !next.After(at) || next.Year() > last {
			return changes, offsets
		}
		at = next
	}
}

// choose finds the offset by halving, so that a row costs few comparisons.
func choose(changes, offsets []string) string {
	if len(changes) == 0 {
		return offsets[0]
	}
	half := len(changes) / 2
	return fmt.Sprintf("CASE WHEN tungsten_at < %s THEN %s ELSE %s END", changes[half], choose(changes[:half], offsets[:half+1]), choose(changes[half+1:], offsets[half+1:]))
}

// UnlessZero is a stored time, or NULL for one in the year 1 or before, which Go takes for none.
func (d Dialect) UnlessZero(sql string) string {
	return "CASE WHEN " + d.AsInstant(sql) + " >= " + map[bool]string{true: "julianday('0002-01-01')", false: "'0002-01-01'"}[d == SQLite] + " THEN " + sql + " END"
}
